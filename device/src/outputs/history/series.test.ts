import { expect, test, vi } from "vitest";
import { isBackedUp, isSensorLog } from "#shared/backup-paths";
import { parseTimeZone } from "../../../common/time/time-zone.ts";
import { addDays } from "../../base/time/calendar.ts";
import { dayLog, logRow } from "../../helloesp/testing/helloesp-card.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { bootThings, LEVEL, LIGHT } from "./testing/logged-things.ts";
import { bootSite, HOUR, MINUTE } from "./testing/site.ts";

const THINGS_LOG = "/logs/2026/2026-04-20.things.csv";
const means = (points) => points.map(([, mean]) => mean);

test("a number and a flag are sampled every five minutes, and served as JSON and CSV", async () => {
  const site = await bootThings([LEVEL, LIGHT]);
  await site.sample({ level: 7 });
  await site.sample({ level: 2.5, light: true });
  await site.sample({ level: 4 });
  expect((await site.visit("/api/things/level/history")).json()).toMatchObject({
    ...{ id: "level", name: "Level", unit: "m", flag: false, public: true },
    columns: ["time", "avg", "min", "max", "samples"],
    points: [
      ["2026-04-20T09:05:00+0000", 7, 7, 7, 1],
      ["2026-04-20T09:10:00+0000", 2.5, 2.5, 2.5, 1],
      ["2026-04-20T09:15:00+0000", 4, 4, 4, 1],
    ],
  });
  expect((await site.local("/api/things/light/history?step=1h&format=csv")).text).toBe(
    "time,avg,min,max,samples\n2026-04-20T09:00:00+0000,0.667,0,1,3\n",
  );
  expect(means(await site.points("level", "step=15m"))).toEqual([4.75, 4]);
  expect(means(await site.points("level", "range=9m"))).toEqual([2.5, 4]);
  expect(await site.points("level", "range=year&step=week")).toEqual([["2026-W17", 4.5, 2.5, 7, 3]]);
  expect((await site.visit("/api/things/level/records")).json()).toEqual({
    lowest: { value: 2.5, at: "2026-04-20T09:10:00+0000" },
    highest: { value: 7, at: "2026-04-20T09:05:00+0000" },
  });
  expect([isBackedUp(THINGS_LOG), isSensorLog(THINGS_LOG)]).toEqual([true, true]);
  expect(site.card.filePaths()).toContain(THINGS_LOG);
});

test("things that come, go, change places and change names keep their samples, also once summed up", async () => {
  const twin = { ...LEVEL, id: "timestamp" };
  const site = await bootThings([LEVEL], { now: "2026-04-20T23:32:00Z" });
  await site.sample({ level: 1 });
  await site.save([twin, { ...LEVEL, name: "Tank" }]);
  await site.sample({ level: 2, timestamp: 20 });
  await site.save([twin]);
  await site.sample({ timestamp: 30 });
  await site.save([LEVEL, twin]);
  await site.sample({ level: 4, timestamp: 40 });
  expect(means(await site.points("level"))).toEqual([1, 2, 4]);
  expect(means(await site.points("timestamp"))).toEqual([20, 30, 40]);
  await site.save([]);
  await site.clock.advance(20 * MINUTE);
  await site.save([LEVEL, twin]);
  expect(await site.points("timestamp", "range=week")).toEqual([["2026-04-20T23:00:00+0000", 30, 20, 40, 3]]);
  expect(site.logged()).toBe("");
});

test("a private thing's samples leave by no public route, though it was public once", async () => {
  const site = await bootThings([LEVEL], { now: "2026-04-26T23:47:00Z" });
  for (let count = 0; count < 4; count++) await site.sample({ level: 731.5 });
  const before = await site.visit("/api/things/level/history");
  expect([before.text.includes("731.5"), before.headers["cache-control"]]).toEqual([true, "no-store"]);
  await site.save([{ ...LEVEL, public: false }]);
  for (const url of [
    ...["history", "history?format=csv", "records"].map((ending) => `/api/things/level/${ending}`),
    ...["/api/history", "/history.json", "/history/2026.json", "/records.json", "/stats/current", "/logs"],
    ...["today", "2026-04-26", "2026-04-26.things", "2026/2026-04-26.things.csv", "hourly/2026-04"].map(
      (name) => `/logs/${name}`,
    ),
    "/stats/weekly/2026-W17",
  ]) {
    expect((await site.visit(url)).text, url).not.toMatch(/731|level/i);
  }
  const [hidden, absent] = [
    await site.visit("/api/things/level/history"),
    await site.visit("/api/things/no/history"),
  ];
  expect([hidden.status, hidden.text, hidden.headers]).toEqual([404, absent.text, absent.headers]);
  const local = await site.local("/api/things/level/history");
  expect(local.json().points).toHaveLength(4);
  expect(local.headers).not.toHaveProperty("access-control-allow-origin");
});

test.each([
  ["range=fortnight", "range is"],
  ["range=0d", "range is"],
  ["range=11y", "range is"],
  ["range=constructor", "range is"],
  ["step=7m", "step is"],
  ["step=", "step is"],
  ["range=8d&step=5m", "7 days at most"],
  ["range=year&step=hour", "92 days at most"],
  ["from=2026-02-30", "from and to"],
  ["from=2026-04-20&to=2026-04-19", "from and to"],
  ["from=2001-01-01", "3660 days at most"],
  ["range=day&to=2026-04-19", "either"],
  ["format=xml", "json or csv"],
])("%s is refused", async (query, words) => {
  const answer = await bootSite().get(`/api/things/co2/history?${query}`);
  expect(answer).toMatchObject({ status: 400, text: expect.stringContaining(words) });
});

test("past the limit, a channel is named in the log, and the others go on", async () => {
  const relays = Array.from({ length: 41 }, (_, index) => ({ ...LEVEL, id: `n${index}` }));
  const site = await bootThings(relays);
  await site.sample({ n39: 5 });
  expect(means(await site.points("n39"))).toEqual([5]);
  expect((await site.visit("/api/things/n40/history")).status).toBe(404);
  expect(site.logged()).toContain("n40 is not logged");
});

test("a week has its true low and high, and each hour across a change of the clocks its own offset", async () => {
  const zone = parseTimeZone("CET-1CEST,M3.5.0,M10.5.0/3");
  const site = bootSite({ now: "2026-10-25T02:52:00+02:00", zone });
  site.air.temperatureC = 5;
  site.pass(5 * MINUTE);
  site.air.temperatureC = 17;
  site.pass(HOUR);
  site.setClock("2026-10-27T12:02:00Z");
  site.pass(MINUTE);
  expect((await site.json("/api/things/temperature/history?range=week")).points).toEqual([
    ["2026-10-25T02:00:00+0200", 5, 5, 5, 1],
    ["2026-10-25T02:00:00+0100", 17, 17, 17, 12],
  ]);
  expect((await site.json("/api/things/temperature/history?range=week&step=day")).points).toEqual([
    ["2026-10-25", 16.0769, 5, 17, 13],
  ]);
});

test("a clock that steps back into a closed day adds to it, and a deleted log leaves the charts", async () => {
  const site = await bootThings([LEVEL], { now: "2026-04-19T23:52:00Z" });
  await site.sample({ level: 1 });
  await site.sample({ level: 2 });
  site.clock.setUnixMs(Date.parse("2026-04-19T22:02:00Z"));
  await site.sample({ level: 9 });
  site.clock.setUnixMs(Date.parse("2026-04-20T00:12:00Z"));
  await site.sample({ level: 4 });
  expect(means(await site.points("level", "range=week&step=day"))).toEqual([5, 3]);
  site.card.remove("/logs/2026/2026-04-19.things.csv");
  site.history.onFileChanged("/logs/2026/2026-04-19.things.csv");
  expect(means(await site.points("level", "range=week&step=day"))).toEqual([3]);
});

test("a power cut at every write of a summary or a row costs no other sample, and makes none up", async () => {
  const files = { "/logs/2026/2026-04-01.things.csv": "timestamp,level\n2026-04-01T09:05:00+0000,1234\n" };
  const cuts = await cutPowerAtEveryChange(
    (await bootThings([LEVEL], { files, isMounted: false })).card,
    async (card) => (await bootThings(undefined, { card })).clock.advance(4 * MINUTE),
    async (card) => {
      const site = await bootThings(undefined, { card, now: "2026-04-20T09:07:00Z" });
      await site.sample({});
      const days = await site.points("level", "range=month&step=day");
      expect(days.map((point) => point.slice(0, 4))).toEqual([
        ["2026-04-01", 1234, 1234, 1234],
        ["2026-04-20", LEVEL.default, LEVEL.default, LEVEL.default],
      ]);
    },
  );
  expect(cuts).toBeGreaterThan(15);
});

test("a year of 16 channels costs a chart fewer reads than a month of daily summaries did", async () => {
  const ids = Array.from({ length: 16 }, (_, index) => `n${index}`);
  const rowsOf = (date, count) =>
    Array.from({ length: count }, (_, index) => {
      const time = new Date(index * 5 * MINUTE).toISOString().slice(11, 19);
      return `${date}T${time}+0000`;
    });
  const thingsLog = (date, count) =>
    [
      `timestamp,${ids}`,
      ...rowsOf(date, count).map((stamp) => `${stamp},${ids.map(() => "21.35")}`),
      "",
    ].join("\n");
  const files = { [THINGS_LOG]: thingsLog("2026-04-20", 287) };
  // A summary's size does not depend on how many rows its day has.
  for (let back = 1; back <= 365; back++) {
    const date = addDays("2026-04-20", -back);
    files[`/logs/${date.slice(0, 4)}/${date}.things.csv`] = thingsLog(date, 1);
  }
  const card = new MemoryVolume(files);
  const site = await bootThings(
    ids.map((id) => ({ ...LEVEL, id })),
    { card, now: "2026-04-20T23:52:00Z" },
  );

  // Firmware 0.1.0 read 30 days' summaries, a line an hour, and today's log 512 bytes at a time.
  const todayBytes = dayLog(rowsOf("2026-04-20", 287).map((stamp) => logRow(stamp))).length;
  const before = { reads: 30 + todayBytes / 512, stats: 30 * 3, bytes: todayBytes + 30 * 24 * 52 };
  const openRead = card.openRead.bind(card);
  const stat = vi.spyOn(card, "stat");
  let reads = 0;
  card.openRead = (path) => {
    const file = openRead(path);
    return { ...file, read: (...rest) => (reads++ >= 0 ? file.read(...rest) : 0) };
  };
  for (const [range, points] of [
    ["year", 366],
    ["month", 30 + 23],
  ]) {
    reads = card.bytesRead = 0;
    stat.mockClear();
    expect(await site.points("n15", `range=${range}`)).toHaveLength(points);
    expect(reads).toBeLessThan(before.reads);
    expect(stat.mock.calls.length).toBeLessThan(before.stats);
    if (range === "year") expect(card.bytesRead).toBeLessThan(before.bytes);
  }
});

test("without a card, the newest days stay, and so does room for everything else", async () => {
  const BLOCK = 4096;
  const card = new MemoryVolume();
  card.space = () => {
    const paths = card.filePaths();
    const folders = new Set(
      paths.flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
    );
    const sizes = paths.map((path) => card.stat(path).size);
    // LittleFS keeps a small file in its folder's blocks.
    const blocks = sizes.reduce(
      (sum, size) => sum + (size > 512 ? Math.ceil(size / BLOCK) : 0),
      2 * folders.size,
    );
    return { totalBytes: 36 * BLOCK, freeBytes: (37 - blocks) * BLOCK };
  };
  const site = await bootThings([LEVEL], { card, now: "2026-12-30T00:02:00Z", onCard: false });
  site.clock.advanceSync(MINUTE);
  for (let sample = 1; sample <= 74 * 12; sample++) {
    // Setting the clock spares the test every timer in between.
    site.clock.setUnixMs(Date.parse("2026-12-30T00:00:00Z") + sample * 5 * MINUTE);
    site.clock.advanceSync(1000);
    expect(card.space().freeBytes).toBeGreaterThanOrEqual(6 * BLOCK);
  }
  expect((await site.visit("/logs")).json().sort()).toEqual(["2027-01-01", "2027-01-02"]);
  expect(await site.points("level")).toHaveLength(288);
  expect((await site.visit("/stats/current")).json().week.samples).toBe(74 * 12);
  expect([card.stat("/logs/2026"), card.stat("/logs/hourly")]).toEqual([undefined, undefined]);
});
