import { expect, test } from "vitest";
import { KINDS } from "../../../../src/drivers/kinds.ts";
import { listDeclarations } from "../../../../src/list-declarations.ts";
import { startBench } from "../../../../src/things/testing/bench.ts";
import { addEntry, decodeSource, EMPTY_SOURCE, STARTERS } from "./source.ts";

const idsIn = (text) => listDeclarations(Buffer.from(text)).map(({ id }) => id);
const ENTRY = '{"id": "PWM_1", "kind": "setting", "name": "] // \\" ]"}';

test.each([
  [`{"things": [${ENTRY}]}`],
  [`[${ENTRY},]`],
  [`{"things": [\n${ENTRY} // the last [one]\n], "comment": "]" /* ] */ }`],
])("an entry is added at the end of %s", (text) => {
  const added = addEntry(text, "pwm");
  expect(idsIn(added.text)).toEqual(["PWM_1", "pwm_2"]);
  expect(added.text.slice(...added.range)).toBe("null");
});

test.each(Object.keys(KINDS))("the starter of %s runs once it has its pins", async (kind) => {
  const pins = kind === "analog" ? [36] : [25, 26, 27, 14];
  const text = addEntry(EMPTY_SOURCE, kind).text.replaceAll("null", () => pins.shift());
  const bench = await startBench(JSON.parse(text).things);
  const { things, mistakes } = await (await bench.owner("/admin/things")).json();
  expect([kind in STARTERS, things.at(-1).kind, mistakes]).toEqual([true, kind, []]);
});

test.each([
  ["UTF-8 with a mark", Buffer.from("\ufeff[é\r\n")],
  ["UTF-16", Buffer.from("[é\r", "utf16le").swap16()],
  ["Windows-1252", Buffer.from("[é\n", "latin1")],
])("%s is read", (_name, bytes) => {
  expect(decodeSource(bytes)).toBe("[é\n");
});
