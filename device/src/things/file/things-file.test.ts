import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { KINDS } from "../../drivers/kinds.ts";
import { listDeclarations } from "../../list-declarations.ts";
import { FAN, LAMP, LIGHT, startBench } from "../testing/bench.ts";
import { MAX_THINGS } from "./listing.ts";

const NAME = 'Café "🙂" // not a comment';
const PRETTY = JSON.stringify({ things: [{ ...LAMP, name: NAME }, FAN, LIGHT] }, null, 2);
const lines = (...entries) => `{ "things": [\n${entries.map((each) => `  ${each}`).join("\n")}\n] }`;
const [lamp, fan, light] = [LAMP, FAN, LIGHT].map((entry) => JSON.stringify(entry));

test.each([
  ["a byte-order mark", `\ufeff${PRETTY}`],
  ["CRLF", PRETTY.replaceAll("\n", "\r\n")],
  ["CR", PRETTY.replaceAll("\n", "\r")],
  ["UTF-16LE", Buffer.from(`\ufeff${PRETTY}`, "utf16le")],
  ["UTF-16BE without a mark", Buffer.from(PRETTY, "utf16le").swap16()],
  ["comments and trailing commas", `// mine\n${PRETTY.replace(/}\n {2}]/, "}, /* * } **/ ],")}`],
  ["an open comment after its end", `${PRETTY} // old\n/* spare:\n{"id": "old", "kind": "switch", "pin": 4}`],
  ["no-break spaces", PRETTY.replaceAll("  ", "\u00a0\u00a0")],
  ["a deep comment", JSON.stringify([{ ...LAMP, name: NAME, comment: { was: { pins: [4] } } }, FAN, LIGHT])],
  ["only the list", JSON.stringify(JSON.parse(PRETTY).things)],
])("reads a file with %s", async (_name, file) => {
  const bench = await startBench(file);
  expect([bench.ids(), await bench.mistakes()]).toEqual([["lamp", "fan", "light"], []]);
  expect((await bench.get("lamp")).name).toBe(NAME);
});

test.each([
  [{ ...FAN, pin: 25 }, "pin 25 is in use by lamp"],
  [{ ...FAN, pin: 21 }, "pin 21 is in use by i2c_sda in config.txt"],
  [{ ...FAN, pin: 7 }, "flash"],
  [{ ...FAN, pin: 35 }, "input-only"],
  [{ ...FAN, pin: "26" }, '"pin" must be a GPIO number, without quotes'],
  [{ ...FAN, kind: "analog" }, "ADC2"],
  [{ ...FAN, kind: "input", pin: 34, pull: "up" }, "no pull resistors"],
  [{ ...FAN, id: "LAMP" }, "the id lamp is repeated"],
  [LAMP, "the id lamp is repeated"],
  [{ ...FAN, id: "co2" }, "built in"],
  [{ ...FAN, id: "../x" }, '"id" must be'],
  [{ ...FAN, kind: "constructor" }, '"kind" must be one of switch'],
  [{ ...FAN, invret: true }, '"invret" is not a key of pwm'],
  [{ ...FAN, initial: 256 }, "from 0 to 255"],
  [{ ...FAN, public: "no" }, '"public" must be true or false'],
  [{ ...FAN, labels: [{ under: 3, text: "x" }] }, '"labels" must be'],
  [{ id: "x", kind: "rgb", pins: { red: 13, green: 14, blue: 13 } }, "pin 13 is in use by x"],
  [{ id: "x", kind: "setting", secert: true }, '"secert" is not a key of setting'],
  [{ id: "x", kind: "setting", secret: true, public: true }, "cannot be public"],
  [{ id: "x", kind: "setting", secret: true, default: "1234" }, "backed up"],
  [{ id: "x", kind: "setting", choices: ["a"], default: "b" }, '"default" must be one of a'],
  [{ id: "x", kind: "setting", type: "text", choices: ["a"] }, '"choices" needs the type choice'],
  [{ id: "x", kind: "rgb", pin: 13, pixels: 8, invert: true }, '"invert" is for "pins"'],
  [{ id: "x", kind: "button", pin: null }, '"pin" must be a GPIO number'],
])("names %j with its place, and runs the others", async (entry, message) => {
  const bench = await startBench(lines(`${lamp},`, `${JSON.stringify(entry)},`, light));
  expect(await bench.mistakes()).toMatchObject([
    { line: 3, column: 3, entry: 2, message: expect.stringContaining(message) },
  ]);
  expect([bench.ids(), [...bench.io.open]]).toEqual([
    ["lamp", "light"],
    [25, 36],
  ]);
  expect(bench.core.board.system.printed.join()).toContain("things.json line 3, column 3 (entry 2");
});

test.each([
  ['{"id": "fan" "kind": "pwm"},', 16, "expected a comma or }"],
  ['{"id": fan, "labels": [{}]},', 10, "fan is not a number"],
  ["{“id”: “fan”},", 4, "straight double quotes"],
  ['{"id": "a", "id": "b"},', 15, "given twice"],
  ['{"id": "a\\x"},', 10, "stray backslash"],
  ['{"id": [[[[1]]]]},', 13, "too deeply nested"],
  ['{"id": "fan", "kind": "pwm, "pin": 26},', 32, "expected a comma or }"],
])("finds the broken JSON in %s, in CRLF too", async (entry, column, message) => {
  const bench = await startBench(lines(`${lamp},`, entry, light).replaceAll("\n", "\r\n"));
  expect(await bench.mistakes()).toMatchObject([
    { line: 3, column, entry: 2, message: expect.stringContaining(message) },
  ]);
  expect(bench.ids()).toEqual(["lamp", "light"]);
});

test.each([
  [lines(lamp, fan), "expected a comma or ]", ["lamp", "fan"]],
  [Buffer.from(lines(lamp.replace("Desk", "Café")), "latin1"), "save the file as UTF-8", ["lamp"]],
  [lines(light.replace("public", "pubic")), '"pubic" is not a key', ["light"]],
  [[{ ...LIGHT, display: "Hall" }], '"display" must be true', ["light"]],
  [[{ ...LIGHT, log: "yes" }], '"log" must be true', ["light"]],
  [[{ ...LIGHT, source: 3 }], '"source" is not a key', ["light"]],
  [`{"version": 2, "things": [${lamp}]}`, "version 1", []],
  [`{"thing": [${lamp}]}`, 'called "things"', ["lamp"]],
  [`{"spare": [${fan}], "things": [${lamp}]}`, 'called "things"', ["lamp"]],
  [`[{"things": [${lamp}]}`, "a [ too many", ["lamp"]],
  [lines(`${lamp},`, "7,", fan), "must be an object", ["lamp", "fan"]],
  [lines(`${lamp},`, `/ ${fan},`, light), "a single /", ["lamp", "light"]],
  [lines(`${lamp},`, `/* ${fan},`, light), "/* has no */", ["lamp", "light"]],
  [lines(`${lamp}, /* at the desk`, `${fan},`, light), "/* has no */", ["lamp", "fan", "light"]],
  [lines(`${lamp}, /* at the desk * /`, fan), "/* has no */", ["lamp", "fan"]],
  [`/* my things\n${lines(`${lamp},`, fan)}`, "/* has no */", ["lamp", "fan"]],
  [`[${lamp}, /* ${fan}, ${light}]`, "/* has no */", ["lamp", "light"]],
  [lines(`${lamp}, /* desk`, `${fan}, /* shelf */`, light), "/* has no */", ["lamp", "light"]],
  [lines(`${lamp}, / at the desk`, fan), "a single /", ["lamp", "fan"]],
  [lines(`${lamp.slice(0, -1)}, // ${fan},`, `/* ${fan} */`, light), "expected a key", ["light"]],
  [`{"things": [${lamp}, {"id": x}], "spare": [${fan}]}`, "x is not a number", ["lamp"]],
  [`{"things": [${lamp.slice(0, -1)}}, "invert": true}, ${fan}]}`, "expected an entry", ["fan"]],
  ["", "the file ends", []],
  [" ".repeat(70_000), "longer than", []],
])("names mistake %# and keeps what it can", async (file, message, ids) => {
  const bench = await startBench(file);
  expect(await bench.mistakes()).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(bench.ids()).toEqual(ids);
});

test("a button's misspelt target is named, and mistakes come in the file's order", async () => {
  const button = (id, thing) => `${JSON.stringify({ id, kind: "button", thing, value: true })},`;
  const bench = await startBench(lines(button("a", "lmap"), button("b", "lamp"), "{},", lamp));
  expect(await bench.mistakes()).toMatchObject([
    { line: 2, id: "a", message: '"thing" is lmap, and no such thing runs' },
    { line: 4 },
  ]);
});

test("an unknown key leaves a thing public, unless it may be a meter's misspelt fields", async () => {
  const meter = { id: "meter", kind: "teleinfo", pin: 16, public: true, feilds: ["PAPP"] };
  const { things } = await startBench([{ ...LIGHT, note: "mine" }, meter]);
  expect(things.registry.declared.map(({ declaration }) => declaration.public)).toEqual([true, false]);
});

test("a misspelt kind is answered with every kind", async () => {
  const [{ message }] = await (await startBench([{ ...FAN, kind: "pmw" }])).mistakes();
  expect(message.split("one of ")[1].split(", ")).toEqual(Object.keys(KINDS));
});

test("a single slash is named after a broken entry too", async () => {
  const bench = await startBench(lines(`${lamp.slice(0, -1)}"},`, `/ ${fan},`, light));
  expect([bench.ids(), await bench.mistakes()]).toMatchObject([
    ["light"],
    [{ line: 2 }, { line: 3, column: 3 }],
  ]);
});

test("a file of open comments is not searched to its end for each", async () => {
  const bench = await startBench([LAMP]);
  const openRead = vi.spyOn(bench.card, "openRead");
  await bench.save(`[${lamp},\n${"/* x\n".repeat(4000)}${fan}]`);
  expect(bench.ids()).toEqual(["lamp", "fan"]);
  expect(openRead.mock.calls.length).toBeLessThan(2000);
});

test("an empty name is no name", async () => {
  expect((await (await startBench([{ ...LAMP, name: "" }])).get("lamp")).name).toBe("lamp");
});

test("a pin that a broken file leaves taken says so", async () => {
  const bench = await startBench([LAMP]);
  await bench.save(`[${JSON.stringify({ ...FAN, pin: 25 })}`);
  expect((await bench.mistakes()).at(-1).message).toContain(
    "by lamp, which runs on until the JSON is mended",
  );
});

test.each([
  ["an earlier entry is broken", lines(`${fan.replace('"pwm"', '"pwm')},`, light.replace("true", "false"))],
  ["its own entry is broken", lines(`${fan},`, light.replace("true", "fals"))],
  ["the file is cut off before it", `[${fan},`],
  ["an unknown key may mean that", lines(light.replace('"labels"', '"private": true, "labels"'))],
  ["a slash hides one of its keys", lines(light.replace('"labels"', '\n/"unit": "V",\n"labels"'))],
])("a public thing runs on in private when %s", async (_name, file) => {
  const bench = await startBench([FAN, LIGHT]);
  expect((await bench.visit("/api/things/light")).status).toBe(200);
  await bench.save(file);
  expect([bench.ids().includes("light"), (await bench.visit("/api/things/light")).status]).toEqual([
    true,
    404,
  ]);
  await bench.save([FAN, LIGHT]);
  expect((await bench.visit("/api/things/light")).status).toBe(200);
});

test.each([
  ["pin", { id: "heater", kind: "switch", pin: 25, initial: true }],
  ["id", { id: "lamp", kind: "switch", pin: 27, initial: true }],
])(
  "a new first entry that takes a running thing's %s is refused, after a reboot too",
  async (_name, entry) => {
    const saved = await startBench([LAMP]);
    await saved.save([entry, LAMP]);
    const rebooted = await startBench(undefined, { card: saved.card });
    for (const bench of [saved, rebooted]) {
      expect([bench.io.trace, await bench.mistakes()]).toMatchObject([[[25, 0]], [{ entry: 1 }]]);
    }
    await rebooted.save([entry]);
    expect([rebooted.io.pins[entry.pin], saved.card.stat("/data/things-refused.json")]).toEqual([
      1,
      undefined,
    ]);
  },
);

test("each of several broken entries is named, and a long list ends with the number of the rest", async () => {
  const bench = await startBench(lines(...Array(20).fill("{id: 1},"), lamp));
  const mistakes = await bench.mistakes();
  expect(mistakes.map(({ entry }) => entry)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]);
  expect(mistakes.at(-1)).toMatchObject({ unlisted: 8, message: expect.stringContaining("7 more") });
  expect(bench.ids()).toEqual(["lamp"]);
});

test("a pin that can keep the chip from booting gets a warning, and its thing runs", async () => {
  const boot = { id: "boot", kind: "input", pin: 0 };
  const bench = await startBench([boot, { ...LAMP, pin: 12 }]);
  expect([bench.ids(), (await bench.owner("/admin/things")).json()]).toMatchObject([
    ["boot", "lamp"],
    { mistakes: [], warnings: [{ id: "lamp", message: expect.stringContaining("pin 12") }] },
  ]);
});

test("takes only so many things", async () => {
  const bench = await startBench(
    Array.from({ length: 99 }, (_, index) => ({ id: `s${index}`, kind: "setting" })),
  );
  expect(bench.ids()).toHaveLength(MAX_THINGS);
  expect((await bench.mistakes())[0]).toMatchObject({ entry: MAX_THINGS + 1 });
});

test("a save leaves unchanged outputs alone, and makes the others safe before it frees their pins", async () => {
  const bench = await startBench([LAMP, FAN]);
  await bench.post("lamp", true);
  await bench.post("fan", 200);
  bench.io.trace.length = 0;
  await bench.save([
    { id: "heater", kind: "switch", pin: 26, invert: true },
    { pin: 25, kind: "switch", id: "lamp", name: "New" },
  ]);
  expect(bench.io.trace).toEqual([
    [26, 0],
    [26, 1],
  ]);
  expect(await bench.get("lamp")).toMatchObject({ name: "New", value: true });
  expect(bench.ids()).toEqual(["heater", "lamp"]);
});

test("a save that is cut off anywhere switches nothing", async () => {
  const bench = await startBench(PRETTY);
  await bench.post("fan", 200);
  bench.io.trace.length = 0;
  for (let length = 0; length < PRETTY.length; length += 3) {
    await bench.save(PRETTY.slice(0, length));
    expect([bench.ids(), bench.things.file.mistakes.length]).toEqual([["lamp", "fan", "light"], 1]);
  }
  expect(bench.io.trace).toEqual([]);
});

test("notices a change on the card, even one with the same size and time, and then stops reading", async () => {
  const bench = await startBench([LAMP]);
  const stat = bench.card.stat.bind(bench.card);
  bench.card.stat = (path) => stat(path) && { ...stat(path), modified: 1 };
  bench.put([{ ...LAMP, id: "bulb" }]);
  await bench.clock.advance(2000);
  bench.put([{ ...LAMP, id: "glow" }]);
  await bench.clock.advance(4000);
  expect(bench.ids()).toEqual(["glow"]);
  bench.card.openRead = () => expect.fail("read an unchanged file");
  await bench.clock.advance(10_000);
  expect(bench.core.board.system.printed).toEqual([]);
  bench.card.remove("/things.json");
  await bench.clock.advance(2000);
  expect([bench.ids(), bench.io.open.size]).toEqual([[], 0]);
});

test("any name survives any position in the file's windows", async () => {
  const name = fc
    .string({ unit: "binary", minLength: 1, maxLength: 30 })
    .filter((text) => !text.includes("\ufffd"));
  await fc.assert(
    fc.property(name, fc.nat(300), fc.constantFrom("utf8", "utf16le"), (text, padding, encoding) => {
      const file = Buffer.from(" ".repeat(padding) + JSON.stringify([{ ...FAN, name: text }]), encoding);
      expect(listDeclarations(file)).toEqual([{ ...FAN, name: text }]);
    }),
  );
});

test("no damage makes the reader throw or hang", async () => {
  const junk = fc.string({ unit: fc.constantFrom(...'{}[]",:/*\\\n a1'), maxLength: 8 });
  await fc.assert(
    fc.property(fc.nat(PRETTY.length), fc.nat(20), junk, (start, length, text) => {
      const file = Buffer.from(PRETTY.slice(0, start) + text + PRETTY.slice(start + length));
      expect(listDeclarations(file).length).toBeLessThanOrEqual(3);
    }),
    { numRuns: 1000 },
  );
});
