import { describe, expect, test } from "vitest";
import { Aht20 } from "../../sim/parts/aht20.ts";
import { Bh1750 } from "../../sim/parts/bh1750.ts";
import { sensirionWords } from "../../sim/parts/checksum.ts";
import { Scd4x } from "../../sim/parts/scd4x.ts";
import { Sht3x, Sht4x } from "../../sim/parts/sht.ts";
import { startBench } from "../things/testing/bench.ts";

const PARTS = { sht3x: Sht3x, sht4x: Sht4x, aht20: Aht20, scd4x: Scd4x, bh1750: Bh1750 };
const AIR = { temperature: 21.5, humidity: 45 };

async function startWith(kind, keys = {}) {
  const bench = await startBench([{ id: "it", kind, ...keys }]);
  const world = { temperatureC: 21.5, humidityPercent: 45, co2Ppm: 520, lightLux: 400 };
  const part = new PARTS[kind](world, () => bench.clock.monotonicMs());
  bench.io.parts.add(part);
  /** Its parts, or its only value, after that long. Null when it has none. */
  const after = async (ms) => {
    await bench.clock.advance(ms);
    const { value, parts } = await bench.get("it");
    return value === null || kind === "bh1750" ? value : parts;
  };
  /** Lets `change` at each answer of that length, on the wire. */
  const tamper = (length, change) => {
    part.read = (into) => {
      const isAnswered = PARTS[kind].prototype.read.call(part, into);
      if (isAnswered && into.length === length) change(into);
      return isAnswered;
    };
  };
  return { ...bench, world, part, after, tamper, logged: () => bench.core.board.system.printed.join("\n") };
}

test("a sensor with one channel has no parts", async () => {
  const bench = await startBench([{ id: "it", kind: "bh1750" }]);
  expect(await bench.get("it")).not.toHaveProperty("parts");
});

test("the simulated parts give the checksum of Sensirion's example", () => {
  expect(sensirionWords(0xbeef)).toEqual([0xbe, 0xef, 0x92]);
});

// The SCD4x's and the BH1750's are their datasheets' examples, and 0xBEEF 0x92 is Sensirion's for the checksum. The
// AHT20's datasheet has none: this is half of the humidity's scale and three eighths of the temperature's.
test.each([
  ["scd4x", "01f4336667a25eb93c", { co2: 500, temperature: 25, humidity: 37 }],
  ["bh1750", "8390", 28_066.7],
  ["sht3x", "beef92beef92", { temperature: 85.5, humidity: 74.6 }],
  ["sht4x", "beef92beef92", { temperature: 85.5, humidity: 87.2 }],
  ["sht4x", "6667a2ffffac", { temperature: 25, humidity: 100 }],
  ["sht4x", "6667a2000081", { temperature: 25, humidity: 0 }],
  ["aht20", "1c80000600004e", { temperature: 25, humidity: 50 }],
])("the %s reads %s", async (kind, hex, expected) => {
  const { after, tamper } = await startWith(kind);
  tamper(hex.length / 2, (answer) => answer.set(Buffer.from(hex, "hex")));
  expect(await after(8000)).toEqual(expected);
});

describe.each([
  ["sht3x", AIR, 6],
  ["sht4x", AIR, 6],
  ["aht20", AIR, 7],
  ["scd4x", { co2: 520, ...AIR }, 9],
  ["bh1750", 400, 0],
])("the %s", (kind, expected, checkedBytes) => {
  test("is found late, missed when unplugged, and found again", async () => {
    const { after, io, part, logged } = await startWith(kind);
    io.parts.delete(part);
    expect([await after(8000), logged()]).toEqual([null, ""]);
    io.parts.add(part);
    expect(await after(8000)).toEqual(expected);
    io.parts.delete(part);
    part.powerCycle();
    expect(await after(22_000)).toBe(null);
    expect(logged().match(/does not answer/g)).toHaveLength(1);
    io.parts.add(part);
    expect(await after(8000)).toEqual(expected);
  });

  test("shows nothing wrong when it loses power for an instant, whenever that is", async () => {
    const { after, part } = await startWith(kind);
    await after(8000);
    for (let round = 0; round < (kind === "scd4x" ? 5 : 41); round++) {
      part.powerCycle();
      for (let step = 0; step < (kind === "scd4x" ? 13 : 3); step++)
        expect(await after(1350)).toEqual(expected);
    }
  });

  test.runIf(checkedBytes)("never believes an answer with a flipped bit", async () => {
    const { after, tamper, logged } = await startWith(kind);
    let flips = 0;
    tamper(checkedBytes, (answer) => {
      answer[flips % checkedBytes] ^= 1 << (flips++ % 8);
    });
    for (let second = 0; second < 60; second++) expect(await after(1000)).toBe(null);
    expect([flips > checkedBytes, logged()]).toEqual([true, expect.stringContaining("gives bad checksums")]);
    tamper(checkedBytes, () => {});
    expect(await after(6000)).toEqual(expected);
  });
});

test.each([
  ["is read at once if it has a measurement", 6000, 1200],
  ["is started afresh if it has none", 1000, 7000],
])("an SCD4x that measured before the chip started %s", async (_name, measuredForMs, withinMs) => {
  const { after, clock, part, save } = await startWith("scd4x");
  await save([]);
  part.powerCycle();
  part.write(Uint8Array.of(0x21, 0xb1));
  await clock.advance(measuredForMs);
  await save([{ id: "it", kind: "scd4x" }]);
  expect(await after(withinMs)).toMatchObject({ co2: 520 });
});

test("a slow AHT20 is waited for, and one that stays busy is given up", async () => {
  const { after, part, world, logged } = await startWith("aht20");
  part.conversionMs = 150;
  world.temperatureC = -12.3;
  expect(await after(3000)).toEqual({ temperature: -12.3, humidity: 45 });
  part.conversionMs = 60_000;
  expect([await after(6000), logged()]).toEqual([null, expect.stringContaining("reports an error")]);
});

test("the BH1750 does show darkness", async () => {
  const { after, world } = await startWith("bh1750");
  await after(3000);
  world.lightLux = 0;
  expect(await after(3000)).toBe(0);
});

test("`address` chooses the part, and two things cannot have the same", async () => {
  const { after, part, save, ids, mistakes } = await startWith("sht3x", { address: "0x45" });
  expect(await after(3000)).toBe(null);
  part.address = 0x45;
  expect(await after(3000)).toEqual(AIR);
  await save([
    { id: "it", kind: "sht3x", address: "0x45" },
    { id: "same", kind: "sht4x", address: 69 },
    { id: "other", kind: "sht4x" },
    { id: "nowhere", kind: "bh1750", address: "0x44" },
  ]);
  expect(ids()).toEqual(["it", "other"]);
  expect(JSON.stringify(await mistakes())).toMatch(/in use by it.*0x23.*0x5c/);
});
