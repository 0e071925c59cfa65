import { expect, test } from "vitest";
import { dayLog, helloEspFiles, LOG_HEADER, logRow } from "../../helloesp/testing/helloesp-card.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { bootSite, HOUR, MINUTE } from "./testing/site.ts";

const TODAY_PATH = "/logs/2026/2026-04-20.csv";

function expectWholeLog(text) {
  const [header, ...rows] = text.trimEnd().split(/\r?\n/);
  expect(header).toBe(LOG_HEADER);
  for (const row of rows) expect(row).toMatch(/^[\d-]{10}T[\d:]{8}[+-]\d{4}(,-?[\d.]+){15}$/);
  return rows.length;
}

test("a power cut at every write of the midnight that closes a week, a month and a year", async () => {
  const before = bootSite({ now: "2028-12-31T23:50:00Z" });
  before.pass(6 * MINUTE);
  before.visitors.record("DE", 3);
  before.pass(2 * MINUTE);

  const cuts = await cutPowerAtEveryChange(
    before.card,
    (card) => {
      const site = bootSite({ card, now: "2028-12-31T23:59:00Z" });
      site.air.co2Ppm = 999;
      site.pass(MINUTE);
    },
    async (card) => {
      const site = bootSite({ card, now: "2029-01-01T00:00:30Z" });
      site.pass(5 * MINUTE);
      for (const url of ["weekly/2028-W52", "monthly/2028-12", "yearly/2028"]) {
        expect(await site.json(`/stats/${url}`)).toMatchObject({ visitors: 3, samples: 2 });
      }
      expect((await site.json("/stats/current")).week).toMatchObject({ visitors: 0, samples: 2 });
      expect([1, 2]).toContain(expectWholeLog((await site.get("/logs/today")).text));
      expect([612, 999]).toContain((await site.json("/records.json")).highest_co2.value);
      expect(site.logged()).toBe("");
    },
  );
  expect(cuts).toBeGreaterThan(20);
});

test("a power cut just after a sample leaves the periods and the total with the same visits", async () => {
  const before = bootSite({ now: "2026-04-20T09:04:50Z" });
  before.visitors.record("DE", 3);
  before.pass(20_000);
  const site = bootSite({ card: before.card.clone(), now: "2026-04-20T09:06:00Z" });
  expect([site.visitors.total, site.history.current().week.visitors]).toEqual([3, 3]);
});

test("records that a power cut left only as a .bak get their name back, so that backups have them", () => {
  const { card } = bootSite({ now: "2026-04-20T09:00:00Z" });
  const records = card.text("/data/records.json");
  card.rename("/data/records.json", "/data/records.json.bak");
  bootSite({ card, now: "2026-04-20T09:05:00Z" });
  expect(card.text("/data/records.json")).toBe(records);
});

test("a power cut at every write of the first boot", async () => {
  await cutPowerAtEveryChange(
    new MemoryVolume(),
    (card) => bootSite({ card, now: "2026-04-20T09:00:00Z" }),
    async (card) => {
      const site = bootSite({ card, now: "2026-04-20T09:05:00Z" });
      expect([1, 2]).toContain(expectWholeLog(card.text(TODAY_PATH)));
      expect([card.text("/data/version.txt"), site.logged()]).toEqual(["1\n", ""]);
    },
  );
});

test("a power cut at every write of a summary", async () => {
  const log = dayLog([logRow("2026-04-01T09:05:00+0000")]);
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume({ "/logs/2026-04-01.csv": log }),
    (card) => bootSite({ card }),
    async (card) => {
      const rows = await bootSite({ card }).rows("/logs/hourly/2026-04");
      expect(rows).toEqual(["2026-04-01T09:00:00+0000,20,40,1013.25,612,32,7"]);
    },
  );
  expect(cuts).toBeGreaterThan(5);
});

test("a reset that a power cut ends can be done again, and says that it failed", async () => {
  const before = bootSite({ card: new MemoryVolume(helloEspFiles(2)) });
  await cutPowerAtEveryChange(
    before.card,
    (card) => {
      bootSite({ card }).history.reset("all");
      return "done";
    },
    (card, { wasCut, result }) => {
      const site = bootSite({ card });
      expect(result).toBe(wasCut ? undefined : "done");
      expect([0, 1042]).toContain(site.visitors.total);
      if (wasCut) site.history.reset("all");
      expect([site.visitors.total, site.history.current().year.visitors, site.logged()]).toEqual([0, 0, ""]);
    },
  );
});

test.each([
  ["whole", logRow("2026-04-20T09:00:00+0000"), 2],
  ["torn", logRow("2026-04-20T09:00:00+0000").slice(0, 50), 1],
])("a %s last row without its newline", (_, lastRow, rowsAfter) => {
  const card = new MemoryVolume({ [TODAY_PATH]: dayLog([]) + lastRow });
  bootSite({ card }).pass(5 * MINUTE);
  expect(expectWholeLog(card.text(TODAY_PATH))).toBe(rowsAfter);
});

test("a full card is reported, keeps serving, and takes rows again once there is room", async () => {
  const site = bootSite({ now: "2026-04-19T23:55:00Z" });
  site.pass(6 * MINUTE);
  site.card.full = true;
  site.visitors.record("DE", 2);
  site.pass(10 * MINUTE);
  expect(site.logged()).toMatch(/history \| .*full/);
  expect(await site.rows("/logs/hourly/2026-04")).toHaveLength(2);
  site.card.full = false;
  site.pass(5 * MINUTE);
  expect(expectWholeLog(site.card.text(TODAY_PATH))).toBe(2);
  expect((await site.json("/stats/current")).month).toMatchObject({ visitors: 2, samples: 3 });
});

test("with the card out there is a gap and a 503, and its visits and posts arrive later", async () => {
  const site = bootSite({ now: "2026-04-20T09:00:00Z" });
  site.pullCard();
  site.visitors.record("DE", 50);
  site.history.noteGuestbookPost();
  site.pass(HOUR + 2 * MINUTE);
  for (const url of ["/stats/current", "/records.json", "/history.json", "/logs", "/logs/today"]) {
    expect((await site.get(url)).status).toBe(503);
  }
  site.insertCard();
  site.pass(5 * MINUTE);
  const { week } = await site.json("/stats/current");
  expect(week).toMatchObject({ visitors: 50, guestbook: 1, samples: 2, peak_reqs: 0 });
});

test("a damaged checkpoint costs one sample and no visit", async () => {
  const site = bootSite();
  site.pass(5 * MINUTE);
  site.visitors.record("DE", 2);
  site.pass(5 * MINUTE);
  site.card.put("/data/periods.json", '{"version":1,"week":');
  expect((await site.json("/stats/current")).week).toMatchObject({ visitors: 2, samples: 1 });
  expect(site.logged()).toContain("/data/periods.json is damaged");
});

test.each([
  ["/data/version.txt", "2\n"],
  ["/data/visitors.json", '{"version":2}'],
])("a newer format in %s is refused, and left as it is", async (path, content) => {
  const card = new MemoryVolume({ [path]: content, "/visitors.txt": "1042" });
  const site = bootSite({ card });
  site.visitors.record("DE", 1);
  site.pass(HOUR);
  const message = `${path} has format 2, and this firmware knows format 1. Update the firmware.`;
  expect(await site.get("/stats/current")).toMatchObject({ status: 503, text: message });
  expect(site.logged()).toContain(message);
  expect(card.filePaths()).toEqual([path, "/logs/errors.log", "/visitors.txt"]);
  expect(card.text(path)).toBe(content);
});

test("a newer card that was kept unavailable is not called absent", async () => {
  const site = bootSite({ card: new MemoryVolume({ "/data/version.txt": "2\n" }) });
  site.core.storage.lost();
  expect((await site.get("/records.json")).text).toContain("Update the firmware");
});
