import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bootSite, DAY, HOUR, MINUTE } from "../../outputs/history/testing/site.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { Visitors } from "./visitors.ts";

function boot(card = new MemoryVolume(), now = "2026-04-20T09:02:00Z") {
  const core = createTestCore({ card, now });
  const visitors = new Visitors(core);
  core.mount();
  const logged = () => core.board.system.printed.join("\n");
  return { core, card, visitors, logged, pass: (ms) => core.board.clock.advanceSync(ms) };
}

/** A card that has been saved once for each count. */
function cardWith(...counts) {
  const { card, visitors, pass } = boot();
  for (const count of counts) {
    visitors.record("DE", count);
    pass(MINUTE);
  }
  return card;
}

test("any visits come back after a restart, in total, today and by country", async () => {
  const visit = fc.tuple(
    fc.constantFrom("DE", "ED", "US", "SU", "??", "XX", "T1", "x"),
    fc.integer({ min: 1, max: 9999 }),
  );
  await fc.assert(
    fc.property(fc.array(fc.tuple(visit, fc.nat(90_000)), { maxLength: 20 }), async (steps) => {
      const { core, card, visitors, pass } = boot();
      const expected = {};
      let total = 0;
      for (const [[country, count], waitMs] of steps) {
        visitors.record(country, count);
        const code = ["XX", "T1", "x"].includes(country) ? "??" : country;
        expected[code] = (expected[code] ?? 0) + count;
        total += count;
        pass(waitMs);
      }
      core.lifecycle.restart("test");
      const next = bootSite({ card });
      expect(await next.json("/countries")).toEqual(expected);
      expect(next.visitors).toMatchObject({
        total,
        today: total,
        countryCount: Object.keys(expected).filter((code) => code !== "??").length,
      });
    }),
    { numRuns: 40 },
  );
});

test("1,000 visits in a minute are one save, and an idle hour is none", () => {
  const { card, visitors, pass } = boot(cardWith(1, 1));
  const before = card.changes;
  for (let visit = 0; visit < 1000; visit++) {
    visitors.record("DE", 1);
    pass(59);
  }
  expect(card.changes).toBe(before);
  pass(HOUR);
  expect(card.changes - before).toBe(5);
  expect(boot(card).visitors.total).toBe(1002);
});

test("counts that are no counts are ignored", () => {
  const { visitors } = boot();
  for (const count of [0, -1, 1.5, Number.NaN, 1e15, "3"]) visitors.record("DE", count);
  expect(visitors).toMatchObject({ total: 0, countryCount: 0 });
});

test("every possible code still fits the file, and no visit is dropped", async () => {
  const site = bootSite();
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  for (const first of letters) for (const second of letters) site.visitors.record(first + second, 1_000_000);
  site.pass(MINUTE);
  const counts = Object.values(await bootSite({ card: site.card }).json("/countries"));
  expect(counts).toHaveLength(301);
  expect(counts.reduce((sum, count) => sum + count)).toBe(676_000_000);
});

test("/countries revalidates until a count changes", async () => {
  const site = bootSite();
  const headers = { "if-none-match": (await site.get("/countries")).headers.etag };
  expect((await site.get("/countries", { headers })).status).toBe(304);
  site.visitors.record("NZ", 1);
  expect((await site.get("/countries", { headers })).text).toBe('{"NZ":1}');
});

describe("the card", () => {
  test("a power cut leaves the old counts and batch id, or the new ones", async () => {
    const cuts = await cutPowerAtEveryChange(
      cardWith(4, 6),
      (card) => {
        const { visitors } = boot(card);
        visitors.record("US", 5);
        visitors.lastBatchId = "k3f9x2-17";
        visitors.flush();
      },
      (card, { wasCut }) => {
        const { visitors, logged } = boot(card);
        const expected = wasCut ? [10, 1, ""] : [15, 2, "k3f9x2-17"];
        expect([visitors.total, visitors.countryCount, visitors.lastBatchId]).toEqual(expected);
        expect(logged()).toBe("");
        visitors.record("US", 1);
        visitors.flush();
        expect(boot(card).visitors.total).toBe(expected[0] + 1);
      },
    );
    expect(cuts).toBe(5);
  });

  test("visits made while it is out are added when it returns, with the busiest day", () => {
    const site = bootSite({ card: cardWith(10) });
    site.pullCard();
    site.visitors.record("US", 5);
    site.pass(DAY);
    site.visitors.record("FR", 2);
    expect(site.visitors.total).toBe(17);
    site.insertCard();
    site.pass(MINUTE);
    expect(boot(site.card, "2026-04-21T10:00:00Z").visitors).toMatchObject({
      total: 17,
      today: 2,
      countryCount: 3,
      busiestDay: { value: 15, at: "2026-04-20" },
    });
  });

  test("one that could not be read at boot is added to, not overwritten", () => {
    const card = cardWith(10);
    card.present = false;
    const { visitors, pass } = boot(card);
    visitors.record("US", 5);
    pass(3 * MINUTE);
    card.present = true;
    pass(MINUTE);
    expect([visitors.total, visitors.today, boot(card).visitors.total]).toEqual([15, 15, 15]);
  });

  test("a full one is reported, keeps its counts, and gets the rest once there is room", () => {
    const { card, visitors, pass, logged } = boot(cardWith(10));
    card.full = true;
    visitors.record("US", 5);
    pass(2 * MINUTE);
    expect(logged()).toContain("full");
    expect(() => visitors.reset("visitors")).toThrow("full");
    expect([visitors.total, boot(card.clone()).visitors.total]).toEqual([15, 10]);
    card.full = false;
    pass(MINUTE);
    expect(boot(card).visitors.total).toBe(15);
  });

  test.each(["", "{", "null", '{"version":1}', "\0".repeat(9000)])(
    "damage %# falls back to the save before",
    (junk) => {
      const card = cardWith(10, 1);
      card.put("/data/visitors.json", junk);
      const { visitors, logged } = boot(card);
      expect(visitors.total).toBe(10);
      expect(logged()).toContain("/data/visitors.json is damaged");
      expect(card.text("/data/visitors.json.damaged")).toBe(junk);
    },
  );

  test("with both copies damaged it says so and keeps them", () => {
    const card = cardWith(10, 1);
    card.put("/data/visitors.json", "a");
    card.put("/data/visitors.json.bak", "b");
    expect(boot(card).logged()).toContain("/data/visitors.json.bak is damaged");
    expect(card.text("/data/visitors.json.bak.damaged")).toBe("b");
  });
});

describe("the clock", () => {
  test("visits before it is set count for the day that it turns out to be", () => {
    const { core, card, visitors, pass } = boot(cardWith(10), "1970-01-01T00:00:00Z");
    visitors.record("US", 5);
    pass(2 * MINUTE);
    expect(boot(card.clone()).visitors.total).toBe(15);
    core.board.clock.setUnixMs(Date.parse("2026-04-20T12:00:00Z"));
    pass(MINUTE);
    expect(boot(card).visitors).toMatchObject({ total: 15, today: 15 });
  });

  test("today starts anew at midnight, and a step back over it loses nothing", () => {
    const { core, visitors, pass } = boot(cardWith(10), "2026-04-20T23:59:00Z");
    pass(HOUR);
    expect(visitors.today).toBe(0);
    visitors.record("US", 2);
    core.board.clock.setUnixMs(core.time.unixMs() - 3 * HOUR);
    visitors.record("US", 1);
    pass(4 * HOUR);
    expect(visitors).toMatchObject({ total: 13, today: 3 });
  });
});
