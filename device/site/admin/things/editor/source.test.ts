import { expect, test } from "vitest";
import { KINDS } from "../../../../src/drivers/kinds.ts";
import { listDeclarations } from "../../../../src/list-declarations.ts";
import { startBench } from "../../../../src/things/testing/bench.ts";
import { addEntry, BUILT_IN_STARTERS, decodeSource, EMPTY_SOURCE, listStarters } from "./source.ts";

const idsIn = (text) => listDeclarations(Buffer.from(text)).map(({ id }) => id);
const starters = listStarters((await (await startBench([])).owner("/admin/things/kinds")).json());
const ENTRY = '{"id": "PWM_1", "kind": "setting", "name": "] // \\" ]"}';

test.each([
  [`{"things": [${ENTRY}]}`],
  [`[${ENTRY},]`],
  [`{"things": [\n${ENTRY} // the last [one]\n], "comment": "]" /* ] */ }`],
])("an entry is added at the end of %s", (text) => {
  const added = addEntry(
    text,
    starters.find(({ name }) => name === "pwm"),
  );
  expect(idsIn(added.text)).toEqual(["PWM_1", "pwm_2"]);
  expect(added.text.slice(...added.range)).toBe("null");
});

test("every kind is offered, even one that the panel has never heard of", () => {
  expect([...new Set(starters.map(({ kind }) => kind))]).toEqual(Object.keys(KINDS));
  expect(addEntry("[]", listStarters(["servo pin angle"])[0]).text).toContain('"kind": "servo", "pin": null');
});

test("the entries for built-in readings run as they are added", async () => {
  const added = [starters.find(({ name }) => name === "scd4x"), ...BUILT_IN_STARTERS];
  const bench = await startBench(added.reduce((text, starter) => addEntry(text, starter).text, EMPTY_SOURCE));
  expect([await bench.mistakes(), bench.things.registry.builtInEntries.length]).toEqual([[], 2]);
});

test.each(starters)("the starter $name runs once it has its pins", async (starter) => {
  const { kind } = starter;
  const pins = kind === "analog" ? [36] : [25, 26, 27, 14];
  const text = addEntry(EMPTY_SOURCE, starter).text.replaceAll("null", () => pins.shift());
  const bench = await startBench(JSON.parse(text).things);
  const { things, mistakes } = await (await bench.owner("/admin/things")).json();
  expect([things.at(-1).kind, mistakes]).toEqual([kind, []]);
});

test.each([
  ["UTF-8 with a mark", Buffer.from("\ufeff[é\r\n")],
  ["UTF-16", Buffer.from("[é\r", "utf16le").swap16()],
  ["Windows-1252", Buffer.from("[é\n", "latin1")],
])("%s is read", (_name, bytes) => {
  expect(decodeSource(bytes)).toBe("[é\n");
});
