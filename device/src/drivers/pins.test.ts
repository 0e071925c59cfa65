import { expect, test } from "vitest";
import { ShiftRegisters } from "../../sim/parts/shift-registers.ts";
import { FAN, LAMP, LIGHT, startBench, WHEELS } from "../things/testing/bench.ts";

const RELAYS = { id: "board", kind: "relays", pins: { data: 13, clock: 14, latch: 16, enable: 17 } };

/** Plays the pins' history into two 74HC595s, and gives each pattern that their outputs showed. */
function patterns(trace) {
  const registers = new ShiftRegisters();
  const levels = {};
  const shown = [];
  for (const [pin, level] of trace) {
    levels[pin] = level;
    if (pin === 14 && level) registers.clock(levels[13]);
    if (pin === 16 && level) registers.latch();
    if (levels[17] === 0 && shown.at(-1) !== registers.bits) shown.push(registers.bits);
  }
  return shown;
}

test("outputs start in their declared state", async () => {
  const { io } = await startBench([
    { ...LAMP, invert: true },
    { ...FAN, invert: true, initial: 55 },
    { id: "pump", kind: "switch", pin: 27, initial: true },
  ]);
  expect(io.pins).toEqual({ 25: 1, 26: 200, 27: 1 });
  expect(io.trace).not.toContainEqual([25, 0]);
});

test("outputs are made safe before a restart, and not by a backup's flush", async () => {
  const { io, core, post } = await startBench([
    { ...LAMP, invert: true },
    { ...FAN, initial: 55 },
    { id: "bell", kind: "button", pin: 27 },
    { id: "strip", kind: "rgb", pin: 4, pixels: 8 },
    WHEELS,
  ]);
  const safe = { ...io.pins };
  const writes = { lamp: true, fan: 255, bell: true, strip: true, wheels: { speed: 100, steering: 0 } };
  for (const [id, value] of Object.entries(writes)) await post(id, value);
  core.lifecycle.flush();
  expect(io.pins).toMatchObject({ 25: 0, 26: 255, 27: 1, 4: 0xffffff, 13: 255 });
  core.lifecycle.restart("a test");
  expect(io.pins).toEqual(safe);
});

test("a removed output is left at a level that a closed pin can keep", async () => {
  const { io, post, save } = await startBench([
    { ...LAMP, invert: true },
    { ...FAN, invert: true, initial: 55 },
    { id: "cooler", kind: "pwm", pin: 27, initial: 255 },
    { id: "led", kind: "rgb", pins: { red: 13, green: 14, blue: 4 }, invert: true, initial: "#102030" },
  ]);
  for (const [id, value] of Object.entries({ lamp: true, fan: 255, cooler: 10 })) await post(id, value);
  await save([]);
  expect(io.pins).toEqual({ 25: 1, 26: 255, 27: 255, 13: 255, 14: 255, 4: 255 });
});

test("inputs are pushed when they change, an analog one only beyond its noise", async () => {
  const door = { id: "door", kind: "input", pin: 27, invert: true };
  const { io, clock, get, things } = await startBench([door, { ...LIGHT, scale: 0.5, offset: -1 }]);
  const changesAfter = async (pins) => {
    const before = things.registry.revision;
    Object.assign(io.pins, pins);
    await clock.advance(1000);
    return things.registry.revision - before;
  };
  expect([
    await changesAfter({ 36: 15 }),
    await changesAfter({ 36: 16 }),
    await changesAfter({ 27: 1 }),
  ]).toEqual([0, 1, 1]);
  expect([(await get("door")).value, (await get("light")).value]).toEqual([false, 7]);
});

test("a contact that bounces between two looks is reported as it was seen", async () => {
  const { io, clock, get } = await startBench([{ id: "door", kind: "input", pin: 27 }]);
  io.pins[27] = 1;
  await clock.advance(50);
  io.pins[27] = 0;
  expect((await get("door")).value).toBe(true);
});

test("pulses become rpm", async () => {
  const { io, clock, get } = await startBench([{ id: "fan", kind: "pulse", pin: 27 }]);
  io.pins[27] = 80;
  await clock.advance(2000);
  expect(await get("fan")).toMatchObject({ value: 1200, unit: "rpm" });
});

test("a button pulses its pin, or writes to another thing, but not to a button", async () => {
  const { io, clock, post } = await startBench([
    LAMP,
    { id: "bell", kind: "button", pin: 27, ms: 300 },
    { id: "flip", kind: "button", thing: "lamp", value: "toggle" },
    { id: "loop", kind: "button", thing: "loop", value: true },
  ]);
  expect((await post("bell", true)).json().value).toBe(1);
  await post("flip", true);
  await clock.advance(299);
  expect(io.pins).toEqual({ 25: 1, 27: 1 });
  await clock.advance(1);
  expect([io.pins[27], (await post("loop", true)).status, (await post("bell", false)).status]).toEqual([
    0, 409, 400,
  ]);
});

test("a colour reaches either polarity and a strip", async () => {
  const { io, post } = await startBench([
    { id: "anode", kind: "rgb", pins: { red: 13, green: 14, blue: 16 }, invert: true },
    { id: "cathode", kind: "rgb", pins: { red: 25, green: 26, blue: 27 } },
    { id: "strip", kind: "rgb", pin: 4, pixels: 8 },
  ]);
  for (const id of ["anode", "cathode", "strip"]) await post(id, id === "strip" ? [255, 128, 1] : "#FF8001");
  for (const bad of ["red", "#fff", [1, 2], [1, 2, 256], 5])
    expect((await post("strip", bad)).status).toBe(400);
  expect(io.pins).toEqual({ 13: 0, 14: 127, 16: 254, 25: 255, 26: 128, 27: 1, 4: 0xff8001 });
  expect([(await post("strip", false)).json().value, (await post("strip", true)).json().value]).toEqual([
    "#000000",
    "#ff8001",
  ]);
});

test("a colour is dimmed without losing its hue, and changed without losing its brightness", async () => {
  const { post } = await startBench([{ id: "strip", kind: "rgb", pin: 4, pixels: 8, initial: "#ff8000" }]);
  const steps = [
    [{ color: null, brightness: 1 }, "#010100"],
    [{ brightness: 128 }, "#804000"],
    [{ color: [0, 51, 255], brightness: null }, "#001a80"],
    [{ brightness: 0 }, "#000000"],
    [{ color: null, brightness: null }, "#0033ff"],
    [{ brightness: 128 }, "#001a80"],
    ["toggle", "#000000"],
    ["toggle", "#001a80"],
  ];
  for (const [value, shown] of steps) expect((await post("strip", value)).json().value).toBe(shown);
  for (const bad of [{ brightness: 256 }, { color: "red" }, { colour: "#ff0000" }])
    expect((await post("strip", bad)).status).toBe(400);
});

test("relays never show the registers' power-on noise, and are set and toggled", async () => {
  const { io, post } = await startBench([{ ...RELAYS, invert: true }]);
  await post("board", { relay: 16, on: true });
  for (const bad of [65_536, { relay: 17, on: true }, { relay: 1 }, true])
    expect((await post("board", bad)).status).toBe(400);
  const state = (await post("board", { relay: 1, on: "toggle" })).json();
  expect(state).toMatchObject({ value: 0x8001, label: "2 of 16 on", parts: { 1: true, 2: false, 16: true } });
  expect(patterns(io.trace)).toEqual([0xffff, 0x7fff, 0x7ffe]);
});

test("the relays' test cycle closes each alone and restores them, unless a write ends it", async () => {
  const { io, post, clock } = await startBench([{ ...RELAYS, count: 4, initial: 6 }]);
  await post("board", "test");
  await clock.advance(2000);
  await post("board", "test");
  await post("board", { relay: 4, on: true });
  await clock.advance(2000);
  expect(patterns(io.trace)).toEqual([6, 1, 2, 4, 8, 6, 1, 14]);
});

test.each([
  [100, 0, [255, 0, 255, 0]],
  [-40, 0, [0, 102, 0, 102]],
  [0, 100, [255, 0, 0, 255]],
  [100, -50, [85, 0, 255, 0]],
])("speed %i and steering %i drive the bridge at %j", async (speed, steering, duties) => {
  const { io, post } = await startBench([WHEELS]);
  await post("wheels", { speed, steering });
  expect(Object.values(io.pins)).toEqual(duties);
});

test("the rover has one driver, whose silence stops it and frees the seat", async () => {
  const { io, post, clock, get } = await startBench([WHEELS]);
  const ahead = { speed: 100, steering: 0 };
  for (let count = 0; count < 3; count++) {
    await post("wheels", ahead);
    await clock.advance(499);
  }
  expect((await post("wheels", ahead, { address: "192.168.1.8" })).status).toBe(409);
  expect([(await post("wheels", { speed: 101, steering: 0 })).status, io.pins[13]]).toEqual([400, 255]);
  await clock.advance(1);
  expect([Object.values(io.pins), (await get("wheels")).parts.taken]).toEqual([[0, 0, 0, 0], false]);
  expect((await post("wheels", ahead, { address: "192.168.1.8" })).status).toBe(200);
});
