import { describe, expect, test } from "vitest";
import { CELSIUS } from "../../common/channels.ts";
import { Bme280 } from "../../sim/parts/bme280.ts";
import { discoveryMessage } from "../outputs/home-assistant/discovery.ts";
import { FAN, LAMP, LIGHT, startBench } from "./testing/bench.ts";

const AIR = { id: "air", kind: "htu21d" };
const MOTTO = { id: "motto", kind: "setting", default: "hi" };

async function start(entries) {
  const bench = await startBench(entries);
  await bench.clock.advance(3000);
  const values = (...ids) => Promise.all(ids.map(async (id) => (await bench.get(id)).value));
  const messages = async () => (await bench.mistakes()).map(({ message }) => message);
  return { ...bench, registry: bench.things.registry, values, messages };
}

test("an output can list every channel, or those that are logged", async () => {
  const { registry } = await start([
    { ...AIR, log: ["humidity"], name: "Cellar" },
    { ...LAMP, log: true, public: true, initial: true },
    MOTTO,
    { id: "rssi", log: true },
  ]);
  const ids = (key) => Array.from(registry.readings(key), ({ id }) => id).join(" ");
  expect(ids()).toBe(
    "temperature humidity pressure co2 voc uptime heap rssi visitors air.temperature air.humidity lamp",
  );
  expect(ids("log")).toBe("temperature humidity pressure co2 voc rssi air.humidity lamp");
  const all = [...registry.readings()];
  expect(all[0]).toMatchObject({ channel: CELSIUS, value: 21.5, isPublic: true });
  expect(all.slice(-2)).toMatchObject([
    { name: "Cellar humidity", channel: { unit: "%" }, isPublic: false },
    { channel: { class: "flag" }, value: 1, isPublic: true },
  ]);
});

describe("calibration", () => {
  test("of the built-in temperature moves the humidity as it would that of the same air", async () => {
    const { values, registry, save } = await start([{ id: "temperature", offset: -3.5 }]);
    // Water's vapour pressure is 25.66 hPa at 21.5 °C, and 20.65 hPa at 18 °C.
    expect(await values("temperature", "humidity", "pressure")).toEqual([18, 55.9, 1008]);
    expect(registry.read("humidity")).toBeCloseTo((45 * 25.66) / 20.65, 0);
    await save([
      { id: "temperature", offset: -20 },
      { id: "humidity", offset: 5 },
    ]);
    expect([await values("humidity"), registry.read("humidity")]).toEqual([[100], 100]);
    await save([]);
    expect(await values("temperature", "humidity")).toEqual([21.5, 45]);
  });

  test("is for a thing's value, or by part, and reaches every output", async () => {
    const { get, save, owner } = await start([{ ...AIR, offset: -3.5 }]);
    expect(await get("air")).toMatchObject({ value: 18, parts: { temperature: 18, humidity: 55.9 } });
    await save([{ ...AIR, offset: { humidity: 2 } }]);
    expect(await get("air")).toMatchObject({ value: 21.5, parts: { temperature: 21.5, humidity: 47 } });
    expect((await owner("/metrics")).text).toContain('part="humidity",unit="%"} 47\n');
  });

  test("of an output is undone for a write, and Home Assistant is told the range", async () => {
    const { post, io, registry } = await start([{ ...FAN, scale: 0.1 }]);
    expect((await post("fan", 12.8)).json().value).toBe(12.8);
    expect([io.pins[26], (await post("fan", 26)).status]).toEqual([128, 400]);
    expect(JSON.parse(discoveryMessage(registry.find("fan"))[1])).toMatchObject({
      min: 0,
      max: 25.5,
      step: 0.1,
    });
  });
});

describe("a source", () => {
  test("publishes that one channel of a private thing, calibrated twice over", async () => {
    const bench = await start([
      { id: "temperature", source: "air.temperature", offset: -1 },
      { ...AIR, offset: -2 },
    ]);
    // The humidity is still the BME280's, which the correction is not about.
    expect(await bench.values("temperature", "humidity")).toEqual([18.5, 45]);
    expect((await bench.visit("/api/things")).text).not.toMatch(/air|htu21d/);
    expect(bench.things.sourceKinds()).toEqual({ temperature: "htu21d" });
    bench.io.parts.delete(bench.htu21d);
    await bench.clock.advance(5000);
    expect([await bench.values("temperature"), bench.things.degradedKinds()]).toEqual([[null], ["htu21d"]]);
  });

  test("may be any number in the right unit, while it is plausible", async () => {
    const { io, values } = await start([
      { ...LIGHT, unit: "°C", scale: 0.1 },
      { id: "temperature", source: "light" },
    ]);
    io.pins[36] = 250;
    expect(await values("temperature")).toEqual([25]);
    io.pins[36] = 4095;
    expect(await values("temperature")).toEqual([null]);
  });
});

test.each([
  [{ id: "co2", source: "co2" }, '"source" is co2 itself'],
  [{ id: "co2", source: "voc" }, "voc is built in"],
  [{ id: "co2", source: "room.co2" }, "no such thing runs"],
  [{ id: "co2", source: "air.co2" }, "air has no part co2, only temperature, humidity"],
  [{ id: "co2", source: "air.constructor" }, "air has no part constructor"],
  [{ id: "co2", source: "air.humidity" }, "must be co2 in ppm, and air.humidity is in %"],
  [{ id: "co2", source: "lamp" }, "lamp has no unit"],
  [{ id: "co2", source: "motto" }, "motto has no number"],
  [{ id: "rssi", source: "air" }, 'take a "source"'],
  [{ id: "temperature", ofset: 1 }, "takes only source, log"],
  [{ id: "temperature", offset: "1" }, "without quotes"],
  [{ id: "temperature", offset: { humidity: 1 } }, "has no parts"],
  [{ id: "temperature", log: false }, "always logged"],
  [{ id: "b", kind: "input", pin: 4, scale: 2 }, "b is a flag"],
  [{ id: "b", kind: "setting", secret: true, type: "number", log: true }, "b has none"],
  [{ id: "b", kind: "pulse", pin: 4, log: ["rpm"] }, "b has no part rpm"],
  [{ id: "b", kind: "pulse", pin: 4, restore: true }, '"restore" is not a key'],
  [{ id: "b", kind: "bme280", address: 5 }, '"address" must be "0x76" or "0x77"'],
])("%j is one mistake, and costs nothing else", async (entry, message) => {
  const { messages, ids, values } = await start([AIR, entry, LAMP, MOTTO]);
  expect(await messages()).toEqual([expect.stringContaining(message)]);
  expect(ids()).toEqual(expect.arrayContaining(["air", "lamp", "motto"]));
  expect(await values("temperature")).toEqual([21.5]);
});

test("a declared BME280 is the owner's: the default one looks elsewhere", async () => {
  const { io, room, clock, values, save } = await start([{ id: "shed", kind: "bme280", address: "0x77" }]);
  io.parts.add(new Bme280({ ...room, temperatureC: 4 }, 0x77));
  await clock.advance(2000);
  expect(await values("temperature", "shed")).toEqual([21.5, 4]);
  await save([{ id: "bme280", kind: "bme280" }]);
  await clock.advance(2000);
  expect(await values("temperature", "bme280")).toEqual([4, 21.5]);
});

test.each([
  [{ scale: 1.8, offset: 32, unit: "°F" }, 70.7, 45],
  [{ offset: 273.15, unit: "K" }, 294.65, 45],
  [{ offset: -2, unit: "deg C" }, 19.5, 50.9],
])("humidity follows a correction, and no change of unit: %j", async (keys, temperature, humidity) => {
  const { parts } = await (await start([{ ...AIR, ...keys }])).get("air");
  expect(parts).toEqual({
    temperature: expect.closeTo(temperature, 0),
    humidity: expect.closeTo(humidity, 0),
  });
});
