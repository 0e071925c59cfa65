import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { startBench } from "../testing/bench.ts";

const EXAMPLES = join(import.meta.dirname, "../../../../examples");
const RUNS = Number(process.env.SLIP_RUNS ?? 40);
const KEYS = [..."{}[]\",:/*\\\n'“ ae2567", "/*"];

const files = readdirSync(EXAMPLES, { recursive: true })
  .filter((path) => path.endsWith("things.json"))
  .flatMap((path) => {
    const text = readFileSync(join(EXAMPLES, path), "utf8");
    return [
      [path, text],
      [`${path} on one line`, JSON.stringify(JSON.parse(text))],
    ];
  });

/** Where each entry starts and ends, with the comma and the spaces on either side. */
function spansOf(text) {
  const spans = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|[\s,]*\{|\}(?=([\s,]*))/g)) {
    if (token.endsWith("{") && ++depth === 2) spans.push([index]);
    if (token === "}" && depth-- === 2) spans.at(-1).push(index + text.slice(index).search(/[^\s,}]|$/));
  }
  return spans;
}

function isJson(text) {
  try {
    // A comma before a closing bracket is allowed.
    return JSON.parse(text.replace(/,(\s*[\]}])/g, "$1")) !== undefined;
  } catch {
    return false;
  }
}

const sourcesOf = (bench) => bench.things.registry.declared.map(({ source }) => source);

test.each(files)("one slip in %s costs no more than its own entry", async (_name, text) => {
  const whole = await startBench(text);
  const [sources, ids] = [sourcesOf(whole), whole.ids()];
  const entries = JSON.parse(text).things;
  const spans = spansOf(text);
  const punctuation = [...text.matchAll(/[{}[\]",:]/g)].map(({ index }) => index);
  const place = fc.oneof(fc.nat(text.length - 1), fc.constantFrom(...punctuation));
  const edit = fc.oneof(fc.constant([1, ""]), fc.tuple(fc.nat(1), fc.constantFrom(...KEYS)));

  async function check(at, [removed, typed]) {
    const slipped = text.slice(0, at) + typed + text.slice(at + removed);
    const own = spans.flatMap(([start, end], index) => (at >= start && at <= end ? [entries[index].id] : []));
    const saved = await startBench(text);
    await saved.save(slipped);
    const rebooted = await startBench(undefined, { card: saved.card });
    for (const bench of [saved, rebooted]) {
      const running = sourcesOf(bench);
      const changed = ids.filter((_id, index) => !running.includes(sources[index]));
      expect(own).toEqual(expect.arrayContaining(changed));
      expect(changed.length).toBeLessThanOrEqual(1);

      const mistakes = await bench.mistakes();
      const isLost = running.length < sources.length;
      if (isJson(slipped) && !isLost) continue;
      // A missing quote or bracket shows only at a later token, but never past the start of the next entry.
      const lineOf = (index) => slipped.slice(0, index).split("\n").length;
      const [from, to] = spans.findLast(([start]) => at > start) ?? [0, spans[0][1]];
      const isNear = ({ line }) => line >= lineOf(from) && line <= Math.max(lineOf(to + 1), lineOf(at) + 2);
      expect(mistakes.filter(isNear), JSON.stringify(mistakes)).not.toEqual([]);
    }
    // What runs on from before, since its entry cannot be read, is private.
    for (const thing of saved.things.registry.declared) {
      if (!rebooted.ids().includes(thing.id)) expect(thing.declaration.public).toBeFalsy();
    }
  }
  await fc.assert(fc.asyncProperty(place, edit, check), { numRuns: RUNS, endOnFailure: true });
});
