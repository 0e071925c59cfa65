import { expect, test, vi } from "vitest";
import { replaceFile } from "../base/storage/replace.ts";
import { OUTPUTS_PATH } from "./restore.ts";
import { FAN, LAMP, startBench } from "./testing/bench.ts";

const KEPT = [
  { ...LAMP, restore: true, initial: true },
  { ...FAN, restore: true },
  { id: "glow", kind: "rgb", pin: 27, pixels: 3, restore: true },
  { id: "bank", kind: "relays", pins: { data: 13, clock: 14, latch: 16 }, restore: true },
  { id: "heater", kind: "switch", pin: 17 },
];
const WRITTEN = { lamp: false, fan: 99, glow: "#102030", bank: 5, heater: true };
const INITIAL = [true, 0, "#000000", 0, false];

const values = (bench) => bench.things.registry.declared.map(({ value }) => value);
const afterPowerCut = ({ card }, entries) => startBench(entries, { card });

async function startAndWrite() {
  const bench = await startBench(KEPT);
  for (const [id, value] of Object.entries(WRITTEN)) await bench.post(id, value);
  return bench;
}

test("outputs come back a second after a change, without passing through their initial state", async () => {
  const bench = await startAndWrite();
  await bench.post("bank", "test");
  await bench.clock.advance(1000);
  const again = await afterPowerCut(bench);
  expect(values(again)).toEqual([false, 99, "#102030", 5, false]);
  expect(again.io.trace.filter(([pin]) => pin === LAMP.pin)).toEqual([[LAMP.pin, 0]]);
});

test("a restart makes them safe, and keeps the states from before it", async () => {
  const bench = await startAndWrite();
  bench.core.lifecycle.flush(true);
  await bench.clock.advance(2000);
  expect(values(bench)).toEqual(INITIAL);
  expect(values(await afterPowerCut(bench))).toEqual([false, 99, "#102030", 5, false]);
});

test("a state is not given to other wiring, nor kept while restore is off", async () => {
  const bench = await startAndWrite();
  await bench.clock.advance(1000);
  expect(values(await afterPowerCut(bench, [{ ...KEPT[1], pin: 4 }]))).toEqual([0]);
  await afterPowerCut(bench, [FAN]);
  expect(values(await afterPowerCut(bench, KEPT))).toEqual(INITIAL);
});

test.each(["{", "null", '{"version":1,"outputs":7}', '{"version":1,"outputs":[["fan","x",1]]}'])(
  "a file of %s starts them at initial",
  async (text) => {
    const bench = await startBench(KEPT);
    replaceFile(bench.card, OUTPUTS_PATH, text);
    expect(values(await afterPowerCut(bench))).toEqual(INITIAL);
  },
);

test("an hour of changes each second costs 33 writes at most, and the last state is saved", async () => {
  const bench = await startBench([KEPT[1]]);
  const openWrite = vi.spyOn(bench.card, "openWrite");
  for (let second = 0; second < 3600; second++) {
    bench.things.registry.find("fan").write(second % 251);
    bench.clock.advanceSync(1000);
  }
  expect(openWrite.mock.calls.length).toBeLessThanOrEqual(33);
  bench.clock.advanceSync(300_000);
  expect(values(await afterPowerCut(bench))).toEqual([3599 % 251]);
});

test("a change that the card refuses is saved once it takes writes again", async () => {
  const bench = await startAndWrite();
  const openWrite = vi.spyOn(bench.card, "openWrite").mockImplementation(() => {
    throw new Error("full");
  });
  await bench.clock.advance(2000);
  openWrite.mockRestore();
  await bench.clock.advance(10_000);
  expect(values(await afterPowerCut(bench))[1]).toBe(99);
});
