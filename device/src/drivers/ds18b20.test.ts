import { expect, test } from "vitest";
import { withOneWireCrc } from "../../sim/parts/checksum.ts";
import { createWire, Ds18b20, probeId } from "../../sim/parts/ds18b20.ts";
import { endsInChecksum, findParts, romOf } from "../base/one-wire.ts";
import { startBench } from "../things/testing/bench.ts";

const [A, B, C] = [1, 2, 3].map(probeId);

async function startWith(celsiusById, probes) {
  const bench = await startBench([{ id: "tank", kind: "ds18b20", pin: 4, probes }]);
  const plug = (id) => {
    const probe = new Ds18b20(
      id,
      () => celsiusById[id],
      () => bench.clock.monotonicMs(),
    );
    bench.io.probes.push(probe);
    return probe;
  };
  const after = async (ms) => {
    await bench.clock.advance(ms);
    return bench.get("tank");
  };
  const logged = () => bench.core.board.system.printed.join("\n");
  return { ...bench, parts: Object.keys(celsiusById).map(plug), plug, after, logged };
}

test("the checksum is that of Maxim's example, and of a scratchpad at power-on", () => {
  expect(["021cb801000000a2", "021cb801000001a2"].map((id) => endsInChecksum(romOf(id)))).toEqual([
    true,
    false,
  ]);
  expect(Buffer.from(new Ds18b20(A, Number, Number).scratchpad()).toString("hex")).toBe("50054b467fff0c101c");
});

test("a search finds each part once, however their ids fork", () => {
  const ids = [0, 1, 2, 3, 0x80, 0x81, 0x8000, 0xffff, 0x7fff].map(probeId).concat("021cb801000000a2");
  const parts = ids.map((id) => new Ds18b20(id, Number, Number));
  const search = findParts(createWire(() => parts));
  let step = search.next();
  while (!step.done) step = search.next();
  expect(step.value.toSorted()).toEqual(ids.toSorted());
});

test.each([
  [0x07d0, 125],
  [0x0550, 85],
  [0x0191, 25.0625],
  [0x00a2, 10.125],
  [0x0008, 0.5],
  [0x0000, 0],
  [0xfff8, -0.5],
  [0xff5e, -10.125],
  [0xfe6f, -25.0625],
  [0xfc90, -55],
  [0x07ff, null],
  [0x0197, 25, 0x1f],
])("the datasheet's count %i is %s °C", async (count, celsius, config = 0x7f) => {
  const { parts, after, things } = await startWith({ [A]: 0 });
  parts[0].scratchpad = () =>
    withOneWireCrc([count & 0xff, count >> 8, 75, 70, config, 0xff, 16 - (count & 15), 16]);
  await after(7000);
  expect(things.registry.find("tank").exact("temperature")).toBe(celsius);
});

test.each([
  ["the power-on value", [0x50, 0x05, 0x4b, 0x46, 0x7f, 0xff, 0x0c, 0x10, 0x1c], "reports an error"],
  ["a flipped bit", [0x51, 0x05, 0x4b, 0x46, 0x7f, 0xff, 0x0c, 0x10, 0x1c], "gives bad checksums"],
  ["nine zeros", Array(9).fill(0), "gives bad checksums"],
])("%s is no temperature", async (_name, bytes, complaint) => {
  const { parts, after, logged } = await startWith({ [A]: 20 });
  expect((await after(7000)).value).toBe(20);
  parts[0].scratchpad = () => bytes;
  expect((await after(5000)).value).toBe(20);
  expect([(await after(5000)).value, logged()]).toEqual([null, expect.stringContaining(complaint)]);
  delete parts[0].scratchpad;
  expect((await after(5000)).value).toBe(20);
});

test("probes show under their ids until they are named", async () => {
  const { after, save } = await startWith({ [A]: 20, [B]: 85, [C]: -3.5 });
  expect(await after(7000)).toMatchObject({
    value: null,
    label: "Name these probes",
    parts: { [A]: 20, [B]: 85 },
  });
  await save([{ id: "tank", kind: "ds18b20", pin: 4, probes: { top: B.toUpperCase(), bottom: A } }]);
  const { value, parts } = await after(7000);
  expect([value, parts]).toEqual([85, { top: 85, bottom: 20, [C]: -3.5 }]);
});

test("a probe that goes costs only its own reading", async () => {
  const { after, io, plug, owner, logged } = await startWith({ [A]: 20, [B]: 60 }, { top: B, bottom: A });
  await after(7000);
  io.probes.pop();
  expect((await after(10_000)).parts).toEqual({ top: null, bottom: 20 });
  expect([(await owner("/api/things/tank")).status, logged().match(/top does not answer/g).length]).toEqual([
    200, 1,
  ]);
  plug(B);
  expect((await after(5000)).parts).toEqual({ top: 60, bottom: 20 });
});

test("a lone probe may be missing, and swapped for another", async () => {
  const celsius = {};
  const { after, io, plug, logged } = await startWith(celsius);
  expect([(await after(7000)).value, logged()]).toEqual([null, ""]);
  for (const [id, value] of [
    [A, 20],
    [B, 30],
  ]) {
    celsius[id] = value;
    io.probes.length = 0;
    plug(id);
    expect((await after(10_000)).value).toBe(value);
  }
});

test("eight probes never hold the thread for more than 8 ms at a time", async () => {
  const ids = Array.from({ length: 8 }, (_, serial) => probeId(serial));
  const { after, io, clock, save } = await startWith(Object.fromEntries(ids.map((id) => [id, 20])));
  const busyUs = {};
  const spend = (us, result) => {
    busyUs[clock.monotonicMs()] = (busyUs[clock.monotonicMs()] ?? 0) + us;
    return result;
  };
  const wire = createWire(() => io.probes);
  const exchange = (bits, count) => spend(70 * count, wire.exchange(bits, count));
  io.openOneWire = () => ({ reset: () => spend(960, wire.reset()), exchange, close() {} });
  await save([{ id: "tank", kind: "ds18b20", pin: 25 }]);
  expect(Object.values((await after(5000)).parts)).toEqual(Array(8).fill(20));
  expect(Math.max(...Object.values(busyUs))).toBeLessThanOrEqual(8000);
});

test.each([
  [{ probes: [A] }, "must be an object of 1 to 8"],
  [{ probes: {} }, "must be an object of 1 to 8"],
  [{ probes: { constructor: A } }, "a probe's name"],
  [{ probes: { "a/b": A } }, "a probe's name"],
  [{ probes: { top: A.replace("5e", "5f") } }, "must be a DS18B20's id"],
  [{ probes: { top: A, bottom: A } }, "twice"],
  [{ pin: 36 }, "input"],
])("%j is a mistake", async (keys, words) => {
  const { ids, mistakes, io } = await startBench([{ id: "tank", kind: "ds18b20", pin: 4, ...keys }]);
  expect([ids(), io.open.size, JSON.stringify(await mistakes())]).toEqual([
    [],
    0,
    expect.stringContaining(words),
  ]);
});
