import { expect, test } from "vitest";
import { parseTimeZone } from "../../../common/time/time-zone.ts";
import { bootSite, DAY, HOUR, MINUTE } from "./testing/site.ts";

const BERLIN = parseTimeZone("CET-1CEST,M3.5.0,M10.5.0/3");

const keptAtEdge = (site, urls) =>
  urls.filter((url) => !site.core.link.changes.some((prefix) => url.startsWith(prefix)));

test("boot in 1970, sync two minutes late, then step back three hours", async () => {
  const site = bootSite({ now: "1970-01-01T00:00:00Z" });
  site.visitors.record("DE", 2);
  site.history.noteGuestbookPost();
  site.pass(2 * MINUTE);
  expect((await site.get("/logs/today")).status).toBe(404);
  expect((await site.json("/history.json")).weekly).toEqual([]);

  site.setClock("2026-04-21T12:02:00Z");
  site.pass(10 * MINUTE);
  site.setClock("2026-04-21T09:12:00Z");
  site.visitors.record("DE", 1);
  site.pass(10 * MINUTE);

  const times = (await site.rows("/logs/today")).map((row) => `${row.slice(11, 16)} ${row.split(",")[15]}`);
  expect(times).toEqual(["12:05 2", "12:10 0", "09:15 1", "09:20 0"]);
  expect((await site.rows("/logs/hourly/2026-04")).map((row) => row.slice(11, 13))).toEqual(["09", "12"]);
  expect((await site.json("/stats/current")).week).toMatchObject({ visitors: 3, guestbook: 1, samples: 4 });
  expect(site.visitors).toMatchObject({ total: 3, today: 3 });
  for (const path of site.card.filePaths()) expect(path + site.card.text(path)).not.toContain("1970");
});

test("no visitor from 8 May to 8 June", async () => {
  const site = bootSite({ now: "2026-05-08T00:00:00+02:00", zone: BERLIN });
  site.visitors.record("DE", 4);
  site.pass(31 * DAY + HOUR);
  expect(site.visitors.today).toBe(0);
  site.visitors.record("DE", 1);

  const index = await site.json("/history.json");
  expect({ ...index, weekly: index.weekly.sort() }).toEqual({
    weekly: ["2026-W19", "2026-W20", "2026-W21", "2026-W22", "2026-W23"],
    monthly: ["2026-05"],
    yearly: [],
    current: { week: "2026-W24", month: "2026-06", year: "2026" },
  });
  expect(await site.json("/stats/weekly/2026-W19")).toMatchObject({ visitors: 4, samples: 3 * 288 });
  expect(await site.json("/stats/weekly/2026-W22")).toMatchObject({ visitors: 0, samples: 2016 });
  expect(await site.json("/stats/monthly/2026-05")).toMatchObject({ visitors: 4, samples: 24 * 288 });
  expect((await site.json("/stats/current")).month.visitors).toBe(1);
  expect(site.visitors.today).toBe(1);
  // An archive that was written twice would have a copy beside it.
  expect(site.card.filePaths().filter((path) => path.startsWith("/data/archives"))).toHaveLength(6);
});

test("off from Sunday 23:58, back on Monday 00:02 with a visit before the clock is set", async () => {
  const before = bootSite({ now: "2026-04-26T23:50:00Z" });
  before.pass(6 * MINUTE);
  before.visitors.record("DE", 3);
  before.pass(2 * MINUTE);

  const site = bootSite({ card: before.card, now: "1970-01-01T00:00:00Z" });
  site.visitors.record("DE", 1);
  site.setClock("2026-04-27T00:02:00Z");
  site.pass(4 * MINUTE);
  expect(await site.json("/stats/weekly/2026-W17")).toMatchObject({ visitors: 3, samples: 2 });
  expect(await site.json("/stats/current")).toMatchObject({
    week: { label: "2026-W18", visitors: 1, samples: 1 },
    month: { visitors: 4, samples: 3 },
  });
});

test("a restart within a sample's minute does not repeat it", async () => {
  const before = bootSite({ now: "2026-04-20T09:05:00Z" });
  before.pass(10_000);
  expect(await before.rows("/logs/today")).toHaveLength(1);
  const site = bootSite({ card: before.card, now: "2026-04-20T09:05:20Z" });
  site.pass(MINUTE);
  expect(await site.rows("/logs/today")).toHaveLength(1);
});

test("a boot within a sample's minute waits for the sensors", async () => {
  const site = bootSite({ now: "2026-04-20T09:05:20Z", settle: false });
  site.air.co2Ppm = null;
  site.pass(1900);
  site.air.co2Ppm = 700;
  site.pass(100);
  expect((await site.rows("/logs/today")).map((row) => row.split(",")[9])).toEqual(["700"]);
});

test.each([
  ["2026-03-29", "+01:00", "2026-W13", 23],
  ["2026-10-25", "+02:00", "2026-W43", 25],
])("the daylight-saving Sunday %s", async (date, offset, week, hours) => {
  const site = bootSite({ now: `${date}T00:00:00${offset}`, zone: BERLIN });
  site.pass(26 * HOUR);
  expect(await site.rows(`/logs/${date}`)).toHaveLength(hours * 12);
  expect((await site.json(`/stats/weekly/${week}`)).samples).toBe(hours * 12);
  const stamps = (await site.rows(`/logs/hourly/${date.slice(0, 7)}`)).filter((row) => row.startsWith(date));
  const start = Date.parse(`${date}T00:00:00${offset}`);
  expect(stamps.map((row) => (Date.parse(row.slice(0, 24)) - start) / HOUR)).toEqual([
    ...Array(hours).keys(),
  ]);
});

test("New Year closes the year and the month, while week 53 goes on", async () => {
  const site = bootSite({ now: "2026-12-31T23:50:00Z" });
  site.pass(9 * MINUTE + 59_000);
  site.visitors.record("DE", 1);
  site.pass(MINUTE);
  expect(await site.json("/history.json")).toEqual({
    weekly: [],
    monthly: ["2026-12"],
    yearly: ["2026"],
    current: { week: "2026-W53", month: "2027-01", year: "2027" },
  });
  expect(await site.json("/stats/yearly/2026")).toMatchObject({ visitors: 1, samples: 2 });
});

test("a step back over Monday's midnight does not close the week again", async () => {
  const site = bootSite({ now: "2026-04-26T23:50:00Z" });
  site.pass(HOUR);
  const closed = await site.json("/stats/weekly/2026-W17");
  site.setClock("2026-04-26T21:50:00Z");
  site.pass(4 * HOUR);
  expect(await site.json("/stats/weekly/2026-W17")).toEqual(closed);
  expect(closed.samples).toBe(2);
});

test("periods that a clock in the wrong year closed go on once it is right", async () => {
  const site = bootSite();
  site.visitors.record("DE", 5);
  site.pass(5 * MINUTE);
  site.setClock("2036-02-07T06:28:16Z");
  site.pass(5 * MINUTE);
  site.setClock("2026-04-20T09:12:00Z");
  site.visitors.record("DE", 1);
  site.pass(5 * MINUTE);
  expect((await site.json("/stats/current")).year).toMatchObject({ label: "2026", visitors: 6, samples: 2 });
  expect(await site.json("/history.json")).toMatchObject({ weekly: [], monthly: [], yearly: [] });
});

test.each([
  ["2036-02-07T06:28:16Z", "runs on", MINUTE],
  ["2036-02-07T06:28:16Z", "restarts", 10 * MINUTE],
  ["2036-02-07T06:28:16Z", "runs on", 0],
  ["2026-04-24T06:28:16Z", "runs on", 10 * MINUTE],
  ["2025-01-01T06:28:16Z", "restarts", 10 * MINUTE],
])("visits under a clock that says %s go to the right day and periods (%s, %i ms)", (wrong, how, ms) => {
  let site = bootSite();
  const stepTo = (now) => {
    site.pass(ms);
    if (how === "restarts") site = bootSite({ card: site.card, now });
    else site.setClock(now);
  };
  const counts = () => [site.visitors.today, ...Object.values(site.history.current()).map((p) => p.visitors)];
  site.visitors.record("DE", 10);
  stepTo(wrong);
  site.visitors.record("DE", 110);
  stepTo("2026-04-20T09:32:00Z");
  expect(counts()).toEqual([120, 120, 120, 120]);
  site.pass(ms);
  site.visitors.record("DE", 10);
  site.pass(2 * MINUTE);
  site = bootSite({ card: site.card, now: "2026-04-20T10:02:00Z" });
  expect(counts()).toEqual([130, 130, 130, 130]);
  expect(site.visitors.busiestDay).toEqual({ value: 130, at: "2026-04-20" });
});

test("a clock that steps to just before midnight has its row and archive on the stroke", async () => {
  const site = bootSite({ now: "2026-04-26T12:00:01Z" });
  site.setClock("2026-04-26T23:59:57.400Z");
  site.pass(2000);
  site.core.link.changes.length = 0;
  site.pass(600);
  expect((await site.rows("/logs/today")).map((row) => row.slice(0, 19))).toEqual(["2026-04-27T00:00:00"]);
  expect(site.card.filePaths()).toContain("/data/archives/2026/2026-W17.json");
  expect(keptAtEdge(site, ["/history.json", "/history/2026.json", "/logs"])).toEqual([]);
});

test("the edge is told of each new row, and keeps the closed days", () => {
  const site = bootSite();
  site.pass(MINUTE);
  site.core.link.changes.length = 0;
  site.pass(2 * MINUTE);
  expect(keptAtEdge(site, ["/logs"])).toEqual([]);

  site.core.link.changes.length = 0;
  site.pass(5 * MINUTE);
  const urls = ["/logs/today", "/logs/2026-04-20", "/stats/current", "/records.json", "/logs/2026-04-19"];
  expect(keptAtEdge(site, urls)).toEqual(["/logs/2026-04-19"]);
});

test("a clock that ticks between two readings does not spoil the checkpoint", async () => {
  const site = bootSite();
  const { clock } = site.core.board;
  const read = clock.unixMs.bind(clock);
  let ticks = 0;
  clock.unixMs = () => read() + ticks++;
  site.pass(10 * MINUTE);
  expect((await site.json("/stats/current")).week.samples).toBe(2);
});
