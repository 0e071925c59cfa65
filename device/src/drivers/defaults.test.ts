import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Bme280 } from "../../sim/parts/bme280.ts";
import { Ccs811 } from "../../sim/parts/ccs811.ts";
import { createTestBus } from "../base/i2c/testing/test-bus.ts";
import { readReplacedJson, replaceFile } from "../base/storage/replace.ts";
import { Things } from "../outputs/things.ts";
import { createTestCore } from "../testing/test-core.ts";

const BASELINE_PATH = "/data/ccs811.json";
const ROOM = { temperatureC: 20, humidityPercent: 40, pressureHpa: 1013.25, co2Ppm: 612, vocPpb: 32 };
const NO_CLIMATE = { temperatureC: null, humidityPercent: null, pressureHpa: null };
const NO_GAS = { co2Ppm: null, vocPpb: null };
const MINUTE_MS = 60_000;

/** The built-in readings, by the simulated room's names. */
function watchAir(core) {
  const things = new Things(core, { total: 0 });
  const air = (pick) =>
    Object.fromEntries(
      [...things.registry.readings("log")].map((each, index) => [Object.keys(ROOM)[index], pick(each)]),
    );
  return {
    get readings() {
      return air(({ value }) => value);
    },
    get settledReadings() {
      return air(({ value, isSettling }) => (isSettling ? null : value));
    },
    get degraded() {
      return things.degradedKinds();
    },
  };
}

function boot({ plugged = true, addresses = [], prepare = () => {} } = {}) {
  const bus = createTestBus();
  const core = createTestCore({ io: bus });
  const air = { ...ROOM };
  const bme280 = new Bme280(air, addresses[0]);
  const ccs811 = new Ccs811(air, () => core.timers.nowMs(), addresses[1]);
  if (plugged) bus.parts.add(bme280).add(ccs811);
  prepare({ core, bme280, ccs811 });
  const sensors = watchAir(core);
  const run = (ms) => core.board.clock.advanceSync(ms);
  /** Every state that a reader could have seen. */
  const watch = (ms) =>
    Array.from({ length: ms / 250 }, () => {
      run(250);
      return { ...sensors.readings, degraded: sensors.degraded };
    });
  run(2000);
  return { core, bus, air, bme280, ccs811, sensors, run, watch, printed: core.board.system.printed };
}

describe("readings", () => {
  test.each([[[0x76, 0x5a]], [[0x77, 0x5b]]])("are there two seconds after boot, at %j", (addresses) => {
    const { sensors, printed } = boot({ addresses });
    expect(sensors.readings).toEqual(ROOM);
    expect(sensors.degraded).toEqual([]);
    expect(printed).toEqual([]);
  });

  test("follow any step within the parts' ranges in 750 ms", async () => {
    const { air, sensors, run } = boot();
    const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
    const anyAir = fc.record({
      temperatureC: hundredths(-40, 85),
      humidityPercent: hundredths(0, 100),
      pressureHpa: hundredths(300, 1100),
      co2Ppm: fc.integer({ min: 400, max: 32_768 }),
      vocPpb: fc.integer({ min: 0, max: 32_768 }),
    });
    await fc.assert(
      fc.property(anyAir, (next) => {
        Object.assign(air, next);
        run(750);
        expect(sensors.readings).toEqual({ ...next });
      }),
    );
  });

  test("from a BMP280 lack only humidity", () => {
    const prepare = ({ bme280 }) => {
      const read = bme280.read.bind(bme280);
      bme280.read = (into) => read(into) && (into.length > 1 || into[0] !== 0x60 || !!into.fill(0x58));
    };
    expect(boot({ prepare }).sensors.readings).toEqual({ ...ROOM, humidityPercent: null });
  });
});

describe("faults", () => {
  test.each([
    ["bme280", { temperatureC: 179 }],
    ["bme280", { temperatureC: -140 }],
    ["bme280", { pressureHpa: 1200 }],
    ["ccs811", { co2Ppm: 65_535 }],
    ["ccs811", { vocPpb: 65_535 }],
  ])("one %s sample of %j never shows: degraded, then recovered", (name, glitch) => {
    const rig = boot();
    rig[name].glitch = glitch;
    const seen = rig.watch(2000);
    for (const state of seen) expect(state).toMatchObject(ROOM);
    expect(seen.map((state) => state.degraded)).toContainEqual([name]);
    expect(rig.sensors.degraded).toEqual([]);
  });

  test("a lone spike inside the range never shows", () => {
    const { bme280, watch } = boot();
    bme280.glitch = { temperatureC: 60 };
    for (const state of watch(2000)) expect(state).toMatchObject(ROOM);
  });

  test.each([
    ["bme280", "stuckHigh", true, NO_CLIMATE],
    ["ccs811", "stuckHigh", true, NO_GAS],
    ["ccs811", "standingError", 0x10, NO_GAS],
  ])("%s with %s goes null, is logged once, and recovers", (name, fault, value, gone) => {
    const rig = boot();
    rig[name][fault] = value;
    for (const { degraded, ...readings } of rig.watch(4000)) {
      expect([ROOM, { ...ROOM, ...gone }]).toContainEqual(readings);
      expect(degraded).toEqual([name]);
    }
    expect(rig.sensors.readings).toEqual({ ...ROOM, ...gone });
    rig.run(15 * MINUTE_MS);
    expect(rig.printed).toEqual([expect.stringContaining(name)]);

    rig[name][fault] = 0;
    rig.run(3000);
    expect(rig.sensors.readings).toEqual(ROOM);
    expect(rig.sensors.degraded).toEqual([]);
  });

  test("a boot with no sensor is absent, not degraded, and live once they are plugged in", () => {
    const { bus, bme280, ccs811, sensors, run, printed } = boot({ plugged: false });
    run(MINUTE_MS);
    expect(sensors.readings).toEqual({ ...NO_CLIMATE, ...NO_GAS });
    expect([sensors.degraded, printed, bus.openDevices]).toEqual([[], [], 2]);
    bus.parts.add(bme280).add(ccs811);
    run(3000);
    expect(sensors.readings).toEqual(ROOM);
  });

  test("unplugged sensors read null within four seconds, and come back", () => {
    const { bus, bme280, ccs811, sensors, run } = boot();
    bus.parts.clear();
    run(4000);
    expect(sensors.readings).toEqual({ ...NO_CLIMATE, ...NO_GAS });
    expect(sensors.degraded).toEqual(["bme280", "ccs811"]);
    for (const part of [bme280, ccs811]) {
      part.powerCycle();
      bus.parts.add(part);
    }
    run(3000);
    expect(sensors.readings).toEqual(ROOM);
  });

  test("a power dip between two samples shows no reset values", () => {
    const { air, bme280, ccs811, sensors, watch, run } = boot();
    bme280.powerCycle();
    ccs811.powerCycle();
    for (const state of watch(4000)) expect(state).toMatchObject(ROOM);
    air.co2Ppm = 900;
    run(250);
    expect(sensors.readings.co2Ppm).toBe(900);
  });

  test("a CCS811 that stops measuring goes null and is reset", () => {
    const { ccs811, sensors, run } = boot();
    ccs811.write(Uint8Array.of(0x01, 0x00));
    run(6000);
    expect(sensors.readings).toMatchObject(NO_GAS);
    run(30_000);
    expect(sensors.readings).toEqual(ROOM);
  });

  test("a bus that cannot be opened leaves the readings null", () => {
    const prepare = ({ core }) => {
      core.board.io.openI2c = () => {
        throw new Error("pin in use");
      };
    };
    expect(boot({ prepare }).sensors.readings).toEqual({ ...NO_CLIMATE, ...NO_GAS });
  });
});

describe("the CCS811", () => {
  const withSaved = (text) => ({ prepare: ({ core }) => replaceFile(core.board.flash, BASELINE_PATH, text) });

  test.each([0x00, 0x90, 0x99, 0xff])(
    "is read although old firmware puts status %i in its results",
    (wrong) => {
      const { watch, printed } = boot({ prepare: ({ ccs811 }) => (ccs811.statusInResult = wrong) });
      for (const state of watch(MINUTE_MS)) expect(state).toEqual({ ...ROOM, degraded: [] });
      expect(printed).toEqual([]);
    },
  );

  test("with old firmware has its errors noticed, although its results deny them", () => {
    const { ccs811, sensors, run } = boot({ prepare: ({ ccs811 }) => (ccs811.statusInResult = 0x98) });
    ccs811.standingError = 0x10;
    run(4000);
    expect(sensors.readings).toMatchObject(NO_GAS);
  });

  test("stays healthy when a result arrives between the reads of status and result", () => {
    const { ccs811, watch } = boot();
    const read = ccs811.read.bind(ccs811);
    let readyFlags = 0;
    ccs811.read = (into) => {
      read(into);
      if (into.length === 1 && into[0] === 0x98 && ++readyFlags % 2) into[0] = 0x90;
      return true;
    };
    for (const state of watch(10_000)) expect(state).toEqual({ ...ROOM, degraded: [] });
  });

  test("may stretch the clock for 12 ms; past the bus's limit it alone goes null", () => {
    const { ccs811, sensors, run } = boot({ prepare: ({ ccs811 }) => (ccs811.stretchMs = 12) });
    expect(sensors.readings).toEqual(ROOM);
    ccs811.stretchMs = 20;
    run(4000);
    expect([sensors.readings, sensors.degraded]).toEqual([{ ...ROOM, ...NO_GAS }, ["ccs811"]]);
  });

  test("is told the temperature and humidity", () => {
    const { air, ccs811, run } = boot();
    Object.assign(air, { temperatureC: 23.5, humidityPercent: 48.5 });
    run(11_000);
    expect(ccs811.compensation).toEqual({ temperatureC: 23.5, humidityPercent: 48.5 });
  });

  test("settles for 20 minutes after each power-up, and only then gets its baseline", () => {
    const { ccs811, sensors, run } = boot(withSaved('{"version":1,"baseline":4660}'));
    for (let powerUps = 0; powerUps < 2; powerUps++) {
      run(19.9 * MINUTE_MS);
      expect(sensors.settledReadings).toEqual({ ...ROOM, ...NO_GAS });
      expect(ccs811.baseline).not.toBe(4660);
      run(0.2 * MINUTE_MS);
      expect(sensors.settledReadings).toEqual(ROOM);
      expect(ccs811.baseline).toBe(4660);
      ccs811.powerCycle();
    }
  });

  test("needs no second run-in when only the chip restarts", () => {
    const { sensors } = boot({ prepare: ({ ccs811 }) => ccs811.startMeasuring() });
    expect(sensors.settledReadings).toEqual(ROOM);
  });

  test("stays settled through a missed transfer", () => {
    const { bus, ccs811, sensors, run } = boot();
    run(21 * MINUTE_MS);
    bus.parts.delete(ccs811);
    run(250);
    bus.parts.add(ccs811);
    run(3000);
    expect([sensors.settledReadings, sensors.degraded]).toEqual([ROOM, []]);
  });

  test.each(["{", "null", '{"version":1,"baseline":"x"}'])("keeps its own baseline over %s", (text) => {
    const { ccs811, sensors, run } = boot(withSaved(text));
    const own = ccs811.baseline;
    run(21 * MINUTE_MS);
    expect([ccs811.baseline, sensors.settledReadings]).toEqual([own, ROOM]);
  });

  test("has its baseline saved after a day", () => {
    const { core, ccs811, run } = boot();
    const clock = core.board.clock;
    const saved = () => readReplacedJson(core.board.flash, BASELINE_PATH, 128);
    run(21 * MINUTE_MS);
    ccs811.baseline = 0xabcd;
    expect(saved()).toBeUndefined();
    const monotonicMs = clock.monotonicMs.bind(clock);
    clock.monotonicMs = () => monotonicMs() + 24 * 60 * MINUTE_MS;
    run(1000);
    expect(saved()).toEqual({ version: 1, baseline: 0xabcd });
  });
});
