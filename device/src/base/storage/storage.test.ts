import * as fc from "fast-check";
import { expect, test } from "vitest";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { watchCard } from "../card-watch.ts";
import { appendLine } from "./files.ts";
import { readLines } from "./lines.ts";
import { readReplacedJson, replaceFile } from "./replace.ts";

test("a replacement leaves the old file or the new one, wherever the power is cut, even twice", async () => {
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume({ "/a/state": '"old"' }),
    (card) => replaceFile(card, "/a/state", '"new"'),
    async (afterFirst, { wasCut }) => {
      expect(wasCut ? ["old", "new"] : ["new"]).toContain(
        readReplacedJson(afterFirst.clone(), "/a/state", 99),
      );
      await cutPowerAtEveryChange(
        afterFirst,
        (card) => replaceFile(card, "/a/state", '"newer"'),
        (card) => expect(["old", "new", "newer"]).toContain(readReplacedJson(card, "/a/state", 99)),
      );
    },
  );
  expect(cuts).toBeGreaterThan(3);
});

test("a full card refuses a replacement and keeps the old file", () => {
  const card = new MemoryVolume({ "/state": "old" });
  card.full = true;
  expect(() => replaceFile(card, "/state", "new")).toThrow("full");
  expect(card.text("/state")).toBe("old");
});

test("a log heals its torn tail", async () => {
  const long = "b".repeat(400);
  await cutPowerAtEveryChange(
    new MemoryVolume({ "/log": "a\n" }),
    (card) => appendLine(card, "/log", long),
    (card, { wasCut }) => {
      appendLine(card, "/log", "c");
      expect(card.text("/log")).toBe(wasCut ? "a\nc\n" : `a\n${long}\nc\n`);
    },
  );
});

test("a last line that lacks only its newline is kept", () => {
  const card = new MemoryVolume({ "/log": "a\nb" });
  expect(appendLine(card, "/log", "c", () => true)).toBe(4);
  expect(card.text("/log")).toBe("a\nb\nc\n");
});

test("lines come back whole, or marked as too long, whatever their endings", async () => {
  const line = fc.string({ unit: fc.constantFrom("a", "é", "🙂"), maxLength: 12 });
  await fc.assert(
    fc.property(fc.array(fc.tuple(line, fc.constantFrom("\n", "\r\n"))), line, (rows, tail) => {
      const card = new MemoryVolume({ "/file": rows.flat().join("") + tail });
      const texts = [...rows.map(([text]) => text), ...(tail ? [tail] : [])];
      const lines = [...readLines(card, "/file", 16)];
      expect(lines.map(({ text, tooLong }) => (tooLong ? null : text))).toEqual(
        texts.map((text) => (Buffer.byteLength(text) > 16 ? null : text)),
      );
      expect(lines.at(-1)?.end ?? 0).toBe(card.bytes("/file").length);
      expect(card.openHandles).toBe(0);
    }),
    { numRuns: 500 },
  );
});

test("a pulled card is reported, and remounted when it is back", () => {
  const core = createTestCore();
  let mounts = 0;
  core.storage.watch({ onMounted: () => mounts++ });
  watchCard(core, {}, true);
  core.board.card.present = false;
  core.board.clock.advanceSync(10_000);
  expect([core.storage.available, mounts]).toEqual([false, 1]);
  expect(core.board.flash.text("/logs/errors.log")).toContain("pulled");
  core.board.card.present = true;
  core.board.clock.advanceSync(10_000);
  expect([core.storage.available, mounts]).toEqual([true, 2]);
});
