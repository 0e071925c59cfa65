import { expect, test, vi } from "vitest";
import { bootSite, DAY, HOUR, MINUTE } from "./testing/site.ts";

test("a row every five minutes, in HelloESP's columns and place", async () => {
  const site = bootSite({ now: "2026-04-20T15:02:00Z", zone: { offsetSecondsAt: () => -6 * 3600 } });
  site.visitors.record("DE", 7);
  site.pass(9 * MINUTE);
  const log = site.card.text("/logs/2026/2026-04-20.csv");
  expect(log.split("\n")).toEqual([
    "timestamp,cpu_temp_c,cpu_temp_f,memory_percent,temperature_c,temperature_f,humidity_percent,pressure_hpa,altitude_ft,co2_ppm,voc_ppb,heat_index_c,heat_index_f,rssi,sd_free_mb,requests_interval",
    "2026-04-20T09:05:00-0600,50.00,122.00,50.00,20.00,68.00,40.00,1013.25,0.00,612,32,19.10,66.38,-58,1024.00,7",
    "2026-04-20T09:10:00-0600,50.00,122.00,50.00,20.00,68.00,40.00,1013.25,0.00,612,32,19.10,66.38,-58,1024.00,0",
    "",
  ]);
  expect((await site.get("/logs/today")).text).toBe(log);
  expect((await site.get("/logs/2026-04-20")).text).toBe(log);
  expect(await site.json("/logs")).toEqual(["2026-04-20"]);
});

test("periods and records follow the samples, the visits and the guestbook", async () => {
  const site = bootSite();
  site.visitors.record("DE", 3);
  site.history.noteGuestbookPost();
  site.pass(5 * MINUTE);
  Object.assign(site.air, { temperatureC: 23.5, humidityPercent: 45.14, co2Ppm: 901, vocPpb: 0 });
  site.pass(5 * MINUTE);
  site.visitors.record("US", 1);

  const { week, month, year } = await site.json("/stats/current");
  expect(week).toEqual({
    label: "2026-W17",
    visitors: 4,
    guestbook: 1,
    peak_reqs: 3,
    samples: 2,
    temp_c: { min: 20, max: 23.5, avg: 21.75 },
    humidity: { min: 40, max: 45.1, avg: 42.6 },
    co2_ppm: { min: 612, max: 901, avg: 756 },
    voc_ppb: { min: 0, max: 32, avg: 16 },
    started: Date.parse("2026-04-20T09:02:00Z") / 1000,
  });
  expect([month, year]).toEqual([
    { ...week, label: "2026-04" },
    { ...week, label: "2026" },
  ]);
  expect(await site.json("/stats/weekly/2026-W17")).toEqual(week);
  expect(await site.json("/records.json")).toEqual({
    highest_co2: { value: 901, at: "2026-04-20T09:10:00+0000" },
    highest_temp_f: { value: 74.3, at: "2026-04-20T09:10:00+0000" },
    lowest_temp_f: { value: 68, at: "2026-04-20T09:05:00+0000" },
    most_visitors_day: { value: 4, at: "2026-04-20" },
    longest_uptime_d: { value: 0.01, at: "2026-04-20T09:10:00+0000" },
  });
});

test("absent readings are empty cells, and stay out of means and records", async () => {
  const site = bootSite();
  for (const name of Object.keys(site.air)) site.air[name] = null;
  site.pass(HOUR - 5 * MINUTE);
  expect((await site.rows("/logs/today"))[0]).toBe(
    "2026-04-20T09:05:00+0000,50.00,122.00,50.00,,,,,,,,,,-58,1024.00,0",
  );
  expect(await site.json("/records.json")).toMatchObject({ highest_co2: null, lowest_temp_f: null });
  site.air.temperatureC = -5;
  site.pass(5 * MINUTE);
  const { week } = await site.json("/stats/current");
  expect(week).toMatchObject({ samples: 12, temp_c: { min: -5, max: -5, avg: -5 } });
  expect(week).not.toHaveProperty("co2_ppm");
  expect((await site.get("/logs/hourly/2026-04")).text).toBe(
    "timestamp,temperature_c,humidity_percent,pressure_hpa,co2_ppm,voc_ppb,requests\n" +
      "2026-04-20T09:00:00+0000,,,,,,0\n2026-04-20T10:00:00+0000,-5,,,,,0\n",
  );
});

test("a month's hours are read from stored summaries, which follow a changed log", async () => {
  const site = bootSite({ now: "2026-04-19T00:00:00Z" });
  site.pass(DAY);
  const rows = await site.rows("/logs/hourly/2026-04");
  expect(rows).toHaveLength(25);
  const { changes } = site.card;
  const openRead = vi.spyOn(site.card, "openRead");
  expect(await site.rows("/logs/hourly/2026-04")).toEqual(rows);
  expect(openRead.mock.calls.flat()).not.toContain("/logs/2026/2026-04-19.csv");
  expect(site.card.changes).toBe(changes);

  const path = "/logs/2026/2026-04-19.csv";
  site.card.put(path, site.card.text(path).replaceAll(",612,", ",700,"));
  expect((await site.rows("/logs/hourly/2026-04"))[0]).toBe(
    "2026-04-19T00:00:00+0000,20,40,1013.25,700,32,0",
  );
  expect(site.card.openHandles).toBe(0);
});

test.each([
  "/stats/current",
  "/stats/weekly/2026-W17",
  "/history.json",
  "/history/2026.json",
  "/records.json",
  "/logs",
  "/logs/today",
  "/logs/hourly/2026-04",
])("%s revalidates until it changes, and is never immutable", async (url) => {
  const site = bootSite({ now: "2026-04-26T23:50:00Z" });
  const first = await site.get(url);
  expect(first.headers["cache-control"]).toBe("public, max-age=0, s-maxage=60");
  const headers = { "if-none-match": first.headers.etag };
  expect((await site.get(url, { headers })).status).toBe(304);
  site.pass(15 * MINUTE);
  const changed = await site.get(url, { headers });
  expect(changed.status).toBe(200);
  expect(changed.headers["cache-control"]).not.toContain("immutable");
  expect(site.card.openHandles).toBe(0);
});

test.each([
  ["/stats/weekly/2026-17", 400],
  ["/stats/weekly/2026-W54", 400],
  ["/stats/monthly/2026", 400],
  ["/stats/yearly/", 400],
  ["/stats/yearly/2020", 404],
  ["/history/2026", 404],
  ["/logs/hourly/2026-13", 400],
  ["/logs/2026-04-19", 404],
  ["/logs/errors.log", 404],
  ["/logs/2026/2026-04-20.csv", 404],
])("%s is %i", async (url, status) => {
  const site = bootSite({ now: "2026-04-20T09:00:00Z" });
  site.core.log.write("test", "private");
  expect((await site.get(url)).status).toBe(status);
});

test("each reset clears its own figures, for good, and the export shows what is left", async () => {
  let site = bootSite();
  site.visitors.record("DE", 5);
  site.pass(5 * MINUTE);
  const afterReset = (target) => {
    site.history.reset(target);
    site = bootSite({ card: site.card, now: "2026-04-20T09:07:00Z" });
    const data = site.history.exportData();
    return { ...data, countries: [...data.countries], weekVisitors: site.history.current().week.visitors };
  };
  expect(afterReset("visitors")).toEqual({
    visitors_total: 0,
    visitors_today: 0,
    current_week: "2026-W17",
    current_month: "2026-04",
    current_year: "2026",
    week_samples: 1,
    month_samples: 1,
    year_samples: 1,
    countries: [{ code: "DE", count: 5 }],
    weekVisitors: 5,
  });
  site.visitors.record("US", 2);
  expect(afterReset("countries")).toMatchObject({ visitors_total: 2, countries: [], weekVisitors: 7 });
  expect(afterReset("periods")).toMatchObject({ visitors_total: 2, year_samples: 0, weekVisitors: 0 });
  site.visitors.record("US", 2);
  expect(afterReset("all")).toMatchObject({ visitors_total: 0, countries: [], weekVisitors: 0 });
  expect((await site.json("/records.json")).most_visitors_day.value).toBe(5);
});
