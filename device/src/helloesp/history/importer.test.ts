import { expect, test } from "vitest";
import { bootSite, MINUTE } from "../../outputs/history/testing/site.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { ARCHIVE, dayLog, helloEspFiles, logRow, RECORDS } from "../testing/helloesp-card.ts";

const URLS = [
  "/countries",
  "/records.json",
  "/history.json",
  "/stats/current",
  "/stats/weekly/2026-W16",
  "/stats/monthly/2026-03",
  "/stats/yearly/2025",
  "/logs/hourly/2026-03",
];

async function everythingShown(site) {
  const shown = { total: site.visitors.total, today: site.visitors.today };
  for (const url of URLS) shown[url] = (await site.get(url)).text;
  return shown;
}

function restore(site, files) {
  for (const [path, content] of Object.entries(files)) site.card.put(path, content);
  site.history.onMounted();
  site.importer.onMounted();
  site.pass(0);
}

test.each([0, 1, 2])(
  "a card with checkpoint layout %i shows everything, and keeps its originals",
  async (version) => {
    const files = helloEspFiles(version);
    const site = bootSite({ card: new MemoryVolume(files) });
    expect(site.importer.isBusy).toBe(false);
    expect(site.visitors).toMatchObject({ total: 1042, today: 37, countryCount: 2 });
    expect(await site.json("/countries")).toEqual({ DE: 12, "??": 3, US: 1027 });
    expect(await site.json("/records.json")).toEqual(RECORDS);
    expect(await site.json("/history.json")).toMatchObject({
      weekly: ["2026-W16"],
      monthly: ["2026-03"],
      yearly: ["2025"],
    });
    expect(await site.json("/stats/weekly/2026-W16")).toEqual(ARCHIVE);
    expect((await site.json("/stats/yearly/2025")).visitors).toBe(42);
    expect((await site.json("/logs")).sort()).toEqual(["2026-03-31", "2026-04-19"]);
    expect(await site.rows("/logs/2026-03-31")).toHaveLength(2);
    expect(await site.rows("/logs/hourly/2026-03")).toEqual([
      "2026-03-31T09:00:00-0600,20.5,40,1013.25,612,32,14",
    ]);

    site.visitors.record("DE", 1);
    site.pass(5 * MINUTE);
    const { week, month, year } = await site.json("/stats/current");
    expect(week).toEqual({
      label: "2026-W17",
      visitors: 38,
      guestbook: 3,
      peak_reqs: 9,
      samples: 101,
      temp_c: { min: 18.3, max: 23.1, avg: 20.99 },
      humidity: { min: 30.5, max: 45, avg: 38 },
      co2_ppm: { min: 400, max: 900, avg: 501 },
      voc_ppb: { min: 1, max: 80, avg: 20 },
      started: 1776664800,
      ...(version === 2 && { energy_wh: 12.5 }),
    });
    expect([month.visitors, year.visitors]).toEqual([371, 1001]);
    for (const [path, content] of Object.entries(files))
      expect(site.card.bytes(path)).toEqual(Buffer.from(content));
    expect(site.logged()).toMatch(/^[^\n]*have moved in$/);
  },
);

test("a power cut at every write ends in the same figures", async () => {
  const files = helloEspFiles(2);
  const expected = await everythingShown(bootSite({ card: new MemoryVolume(files) }));
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume(files),
    // Summaries, which have a test of their own, are made on a card only.
    (card) => bootSite({ card, onCard: false }),
    async (card) => {
      const site = bootSite({ card });
      expect(await everythingShown(site)).toEqual(expected);
      expect(site.logged()).not.toContain("damaged");
      for (const [path, content] of Object.entries(files))
        expect(card.bytes(path).equals(Buffer.from(content))).toBe(true);
    },
  );
  expect(cuts).toBeGreaterThan(60);
});

test("later boots import nothing: not after a reset, and not once the originals are deleted", async () => {
  const { card, history } = bootSite({ card: new MemoryVolume(helloEspFiles(2)) });
  history.reset("countries");
  history.reset("periods");
  const expected = await everythingShown(bootSite({ card }));
  expect(expected).toMatchObject({ total: 1042, "/countries": "{}" });
  expect(JSON.parse(expected["/stats/current"]).week.visitors).toBe(0);
  expect(bootSite({ card }).logged()).toBe("");

  for (const path of Object.keys(helloEspFiles(2))) if (!/^\/logs|bak$/.test(path)) card.remove(path);
  expect(await everythingShown(bootSite({ card }))).toEqual(expected);
});

test("a snapshot restored onto a used card is added, and a newer one replaces it", async () => {
  const site = bootSite();
  site.visitors.record("DE", 5);
  site.pass(5 * MINUTE);
  restore(site, helloEspFiles(2));
  expect(site.visitors).toMatchObject({ total: 1047, today: 42 });
  expect(site.history.current().week.visitors).toBe(42);

  restore(site, { ...helloEspFiles(2), "/visitors.txt": "1050", "/countries.csv": "DE,20\n" });
  expect(site.visitors.total).toBe(1055);
  expect(await site.json("/countries")).toEqual({ DE: 25 });
  expect(site.history.current().week.visitors).toBe(42);
  expect(site.core.link.changes).toEqual(expect.arrayContaining(["/countries", "/stats/", "/history.json"]));
});

test("periods that ended while the card lay in a drawer become archives", async () => {
  const site = bootSite({ card: new MemoryVolume(helloEspFiles(0)), now: "1970-01-01T00:00:00Z" });
  expect(site.visitors.total).toBe(1042);
  site.setClock("2026-06-10T12:02:00Z");
  expect(site.visitors.today).toBe(0);
  expect((await site.json("/history.json")).monthly.sort()).toEqual(["2026-03", "2026-04"]);
  expect((await site.json("/stats/weekly/2026-W17")).visitors).toBe(37);
  expect(await site.json("/stats/current")).toMatchObject({
    month: { visitors: 0 },
    year: { visitors: 1000 },
  });
});

test("a period that both firmwares saw closes with both shares", async () => {
  const site = bootSite({ card: new MemoryVolume(helloEspFiles(1)), now: "2026-04-26T23:52:00Z" });
  site.visitors.record("DE", 2);
  site.pass(10 * MINUTE);
  expect(await site.json("/stats/weekly/2026-W17")).toMatchObject({ visitors: 39, samples: 101 });
});

test("a year's closed periods come in one answer, oldest first", async () => {
  const site = bootSite({ card: new MemoryVolume(helloEspFiles(0)), now: "2026-04-27T00:02:00Z" });
  expect(await site.json("/history/2026.json")).toEqual({
    weekly: [ARCHIVE, await site.json("/stats/weekly/2026-W17")],
    monthly: [await site.json("/stats/monthly/2026-03")],
    yearly: [],
  });
  expect(await site.json("/history/2025.json")).toMatchObject({ weekly: [], yearly: [{ visitors: 42 }] });
});

test("an archive wins over a stale checkpoint of the same week", async () => {
  const files = { ...helloEspFiles(0), "/stats/weekly/2026-W17.json": JSON.stringify(ARCHIVE) };
  const site = bootSite({ card: new MemoryVolume(files), now: "2026-04-27T00:02:00Z" });
  expect((await site.json("/stats/weekly/2026-W17")).visitors).toBe(90);
});

test("on moving day new rows follow HelloESP's, in its file", async () => {
  const original = dayLog([logRow("2026-04-20T09:00:00+0000")]);
  const site = bootSite({ card: new MemoryVolume({ "/logs/2026-04-20.csv": original }) });
  site.pass(5 * MINUTE);
  expect(site.card.text("/logs/2026-04-20.csv").startsWith(original)).toBe(true);
  expect(await site.rows("/logs/today")).toHaveLength(2);
});

test("a full card is reported, and the import ends once there is room", () => {
  const card = new MemoryVolume(helloEspFiles(2));
  card.full = true;
  const site = bootSite({ card });
  expect(site.logged()).toMatch(/import \| .*full/);
  expect(site.importer.isBusy).toBe(true);
  card.full = false;
  site.pass(5 * MINUTE);
  expect([site.visitors.total, site.importer.isBusy]).toEqual([1042, false]);
});

test("no turn reads more of a long history than of a short one, and a pulled card leaves no file open", () => {
  const files = helloEspFiles(2);
  for (let day = 1; day <= 9; day++) {
    const rows = Array.from({ length: 288 }, () => logRow(`2026-02-0${day}T09:05:00-0700`));
    files[`/logs/2026/2026-02-0${day}.csv`] = dayLog(rows);
  }
  const site = bootSite({ card: new MemoryVolume(files), settle: false });
  const { clock } = site.core.board;
  const setTimeout = clock.setTimeout.bind(clock);
  const turns = [];
  const timed = (callback) => () => {
    const before = site.card.bytesRead;
    callback();
    turns.push(site.card.bytesRead - before);
    if (turns.length === 100) site.pullCard();
  };
  clock.setTimeout = (callback, delayMs) => setTimeout(timed(callback), delayMs);
  site.pass(MINUTE);
  expect([turns.length >= 100, site.card.openHandles]).toEqual([true, 0]);
  site.insertCard();
  site.pass(0);
  expect(site.history.summaries).toMatchObject({
    isComplete: true,
    months: { sensors: "2026-022026-032026-04" },
  });
  expect(Math.max(...turns)).toBeLessThan(4096);
});
