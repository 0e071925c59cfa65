import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bootSite } from "../../outputs/history/testing/site.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { ARCHIVE, checkpoint, dayLog, helloEspFiles, logRow, RECORDS } from "../testing/helloesp-card.ts";

const boot = (files) => bootSite({ card: new MemoryVolume(files) });

describe("leftovers", () => {
  test.each([
    [{ "/visitors.txt": "1042", "/visitors.tmp": "10", "/visitors.bak": "1041" }, 1042],
    [{ "/visitors.tmp": "1043", "/visitors.bak": "1042" }, 1043],
    [{ "/visitors.txt": "", "/visitors.tmp": "10", "/visitors.bak": "1041" }, 1041],
    [{ "/visitors.bak": "1041" }, 1041],
  ])("%j counts %i", (files, total) => {
    expect(boot(files).visitors.total).toBe(total);
  });

  test("stand in for a missing or torn checkpoint, archive or log, which is listed once", async () => {
    const log = dayLog([logRow("2026-04-19T09:05:00+0000")]);
    const site = boot({
      "/stats/checkpoint.bin": checkpoint(1).subarray(0, 100),
      "/stats/checkpoint.bak": checkpoint(1),
      "/stats/weekly/2026/2026-W16.json": '{"label":"2026-W16","vis',
      "/stats/weekly/2026-W16.json.bak": JSON.stringify(ARCHIVE),
      "/stats/weekly/2026/2026-W15.json.tmp": JSON.stringify(ARCHIVE),
      "/stats/weekly/._2026-W15.json": "\0",
      "/logs/2026/2026-04-19.csv.bak": log,
      "/logs/2026/2026-04-19.csv.tmp": log.slice(0, 200),
      "/logs/2026/2026-04-18.csv": log,
      "/logs/2026-04-18.csv": log,
    });
    expect(site.history.current().week.visitors).toBe(37);
    expect((await site.json("/history.json")).weekly.sort()).toEqual(["2026-W15", "2026-W16"]);
    expect((await site.json("/logs")).sort()).toEqual(["2026-04-18", "2026-04-19"]);
    expect((await site.get("/logs/2026-04-19")).text).toBe(log);
    expect(site.logged()).toContain("/stats/checkpoint.bin: it is not a checkpoint");
    expect(site.logged()).toContain("/stats/weekly/2026/2026-W16.json: it is not JSON");
  });
});

test("each row that cannot be read is logged, and costs no other", async () => {
  const at = (minute) => `2026-04-19T09:${minute}:00-0600`;
  const site = boot({
    "/visitors.txt": "1,042",
    "/countries.csv": `DE,12\nGermany,3\n\nUS,-1\n${"x".repeat(500)}\nT1,2\nXX,1\nde,1`,
    "/logs/fallback.csv": dayLog([logRow("unknown")]),
    "/logs/2026-04-19.csv": dayLog([
      logRow(at("00"), { co2: 0 }),
      logRow("unknown"),
      logRow(at("10"), { celsius: "179.00" }),
      logRow(at("15")).slice(0, 60),
      logRow(at("20")).slice(0, 60) + logRow(at("25")),
      logRow(at("30"), { co2: 65535 }),
    ]),
  });
  expect(await site.json("/countries")).toEqual({ DE: 13, "??": 3 });
  expect(await site.rows("/logs/hourly/2026-04")).toEqual([`${at("00")},20,40,1013.25,612,32,21`]);
  const places = [...site.card.text("/logs/errors.log").matchAll(/import \| (\/[^:]+):/g)].map(
    (match) => match[1],
  );
  expect(places.sort()).toEqual([
    ...[2, 4, 5].map((line) => `/countries.csv line ${line}`),
    ...[3, 4, 5, 6, 7].map((line) => `/logs/2026-04-19.csv line ${line}`),
    "/logs/fallback.csv",
    "/visitors.txt",
  ]);
});

test("a glitch is no record, and energy figures are kept", async () => {
  const glitches = {
    highest_co2: { value: 65535, at: "unknown" },
    lowest_temp_f: { value: -220, at: "unknown" },
  };
  const site = boot({
    "/stats/records.json": JSON.stringify({ ...RECORDS, ...glitches, lifetime_energy_wh: 9.5 }),
  });
  const expected = { ...RECORDS, highest_co2: null, lowest_temp_f: null, lifetime_energy_wh: 9.5 };
  expect(await site.json("/records.json")).toEqual(expected);
  expect(site.logged()).toContain("highest_co2 is not plausible");
});

test("blocks that only say there was no reading are left out", async () => {
  const none = { min: 65535, max: 0, avg: 0 };
  const archive = JSON.stringify({ ...ARCHIVE, co2_ppm: none, voc_ppb: none, humidity: undefined });
  const site = boot({ "/stats/weekly/2026-W16.json": archive.replace('"avg":20.75', '"avg":nan') });
  expect(Object.keys(await site.json("/stats/weekly/2026-W16"))).toEqual([
    "label",
    "visitors",
    "guestbook",
    "peak_reqs",
    "samples",
    "started",
  ]);
});

const isCsv = (path) => /csv|daily/.test(path);

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["no last newline", (text) => text.trimEnd()],
  ["quoted cells", (text, path) => (isCsv(path) ? text.replace(/[^,\r\n]+/g, '"$&"') : text)],
  ["quoted decimal commas", (text, path) => (isCsv(path) ? text.replace(/(\d+)\.(\d+)/g, '"$1,$2"') : text)],
  ["semicolons", (text, path) => (isCsv(path) ? text.replaceAll(",", ";").replaceAll(".", ",") : text)],
])("files saved again with %s read the same", async (_, resave) => {
  const files = helloEspFiles(2);
  const resaved = Object.entries(files).map(([path, content]) => [
    path,
    typeof content === "string" ? resave(content, path) : content,
  ]);
  const [original, site] = [boot(files), boot(Object.fromEntries(resaved))];
  for (const url of ["/countries", "/records.json", "/stats/weekly/2026-W16", "/logs/hourly/2026-03"]) {
    expect((await site.get(url)).text).toBe((await original.get(url)).text);
  }
  expect(site.visitors).toMatchObject({ total: 1042, today: 37 });
  expect(site.logged()).toBe(original.logged());
});

test("whatever bytes of the originals are changed, the import ends and writes only what it can read back", async () => {
  const files = helloEspFiles(2);
  const change = fc.tuple(fc.constantFrom(...Object.keys(files)), fc.nat(), fc.nat(255));
  await fc.assert(
    fc.property(fc.array(change, { minLength: 5, maxLength: 40, size: "max" }), async (changes) => {
      const damaged = Object.fromEntries(
        Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]),
      );
      for (const [path, position, byte] of changes) damaged[path][position % damaged[path].length] = byte;
      const site = boot(damaged);
      expect(site.importer.isBusy).toBe(false);
      for (const url of ["/stats/current", "/records.json", "/history.json", "/logs/hourly/2026-03"]) {
        expect((await site.get(url)).status).toBe(200);
      }
      expect(site.logged() + bootSite({ card: site.card }).logged()).not.toContain("is damaged");
    }),
    { numRuns: 60 },
  );
});
