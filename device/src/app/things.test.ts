import { expect, test } from "vitest";
import { CELSIUS, CO2, Sensor, Thing } from "../api.ts";
import { discoveryMessage } from "../outputs/home-assistant/discovery.ts";
import { LAMP } from "../things/testing/bench.ts";
import { startApp } from "./testing/start-app.ts";

test("a thing can be set at the start, and is followed through an edit of things.json", async () => {
  const seen = [];
  const setup = (site) => {
    site.thing("lamp").set(true);
    site.thing("lamp").onChange((value, before) => seen.push([before, value]));
  };
  const { clock, io, save, errors } = await startApp(setup, { things: [LAMP] });
  await clock.advance(50);
  expect(io.pins[25]).toBe(1);
  for (const things of [[{ ...LAMP, pin: 26 }], []]) {
    await save(things);
    await clock.advance(50);
  }
  expect(seen.flat()).toEqual([null, true, true, false, false, null]);
  expect(errors()).toEqual([]);
});

test("a misspelt id, a refused value and a listener's throw reach the panel", async () => {
  const setup = (site) => {
    site.thing("lmap").set(true);
    site.after(100, () => site.thing("lamp").set({}));
    site.thing("lamp").onChange(() => Promise.reject(new Error("oops")));
  };
  const { clock, errors } = await startApp(setup, { things: [LAMP] });
  await clock.advance(100);
  expect(errors()).toEqual([
    "setting lmap: lmap cannot be set: There is no such thing.",
    "a change of lamp: oops",
    expect.stringContaining("after 100 ms: lamp cannot be set"),
  ]);
});

test("a computed sensor is public only if it says so, is logged, and goes null when it fails", async () => {
  let read = () => 12.34;
  const { clock, visit, get, things, save, errors } = await startApp((site) => {
    site.sensor("dew", { unit: "°C", decimals: 1, public: true, log: true }, async () => read());
    site.sensor("own", {}, () => 1);
  });
  await save([LAMP]);
  await clock.advance(200);
  expect((await visit("/api/things/dew")).json()).toMatchObject({ value: 12.3, unit: "°C" });
  expect([(await visit("/api/things/own")).status, (await get("own")).value]).toEqual([404, 1]);
  expect([...things.registry.readings("log")].map(({ id }) => id)).toContain("dew");
  read = () => "12";
  await clock.advance(6000);
  expect([(await get("dew")).value, errors()]).toEqual([null, [expect.stringContaining("gave string")]]);
});

test("a driver asks and is answered over serial", async () => {
  class Asked extends Sensor {
    static keys = ["pins"];
    static channels = { co2: CO2 };
    constructor(entry) {
      super(entry);
      this.port = entry.serial(9600);
    }
    *measure() {
      this.port.write(Uint8Array.of(0x86));
      yield 100;
      const answer = new Uint8Array(2);
      return this.port.read(answer) === 2 ? { co2: answer[0] * 256 + answer[1] } : "does not answer";
    }
  }
  const things = [{ id: "air", kind: "asked", pins: { rx: 16, tx: 17 } }];
  const { clock, io, get } = await startApp((site) => site.kind("asked", Asked), { things });
  await clock.advance(50);
  expect(io.trace).toEqual([[17, [0x86]]]);
  io.receive([2, 100]);
  await clock.advance(150);
  expect(await get("air")).toMatchObject({ value: 612, unit: "ppm" });
});

class Thermometer extends Sensor {
  static channels = { temperature: CELSIUS };
}

const withMembers = (base, members) => {
  const driver = class extends base {};
  Object.defineProperties(driver.prototype, Object.getOwnPropertyDescriptors(members));
  return driver;
};

class Counter extends Thing {
  value = null;
  poll() {
    this.value = 1n;
  }
}

test.each([
  ["throws", withMembers(Thermometer, { measure: () => JSON.parse("{") }), /JSON/],
  ["is async", withMembers(Thermometer, { measure: async () => ({ temperature: 1 }) }), /not async/],
  ["measures a BigInt", withMembers(Thermometer, { measure: () => ({ temperature: 1n }) }), /implausible/],
  ["keeps a BigInt", Counter, /not of type bigint/],
  ["has a broken part", withMembers(Thing, { value: null, parts: () => [["a", {}]] }), /not of type object/],
])("a driver that %s is named, and the other things are served", async (_, driver, message) => {
  const things = [LAMP, { id: "mine", kind: "mine" }].map((entry) => ({ ...entry, public: true }));
  const app = await startApp((site) => site.kind("mine", driver), { things });
  await app.clock.advance(200);
  expect(JSON.parse(JSON.stringify(app.things.publicStates())).map(({ value }) => value)).toEqual([
    false,
    null,
  ]);
  expect((await app.get("mine")).value).toBeNull();
  expect(app.printed()).toMatch(message);
});

test.each([
  ["switch", Counter, /there is a kind switch already/],
  ["mine", class {}, /must extend Thing/],
  ["mine", class extends Sensor {}, /needs static channels/],
])("a kind %s that cannot work is refused at the start", async (name, driver, message) => {
  const { errors } = await startApp((site) => site.kind(name, driver));
  expect(errors()).toEqual([expect.stringMatching(message)]);
});

test.each([
  ["switch", { value: false, write() {} }, undefined],
  ["binary_sensor", { value: true }, undefined],
  ["sensor", { value: "open" }, undefined],
  ["sensor", { value: 3 }, "measurement"],
])("Home Assistant gets a %s for a driver with %o", async (component, members, stateClass) => {
  const driver = Object.assign(withMembers(Thing, members), { keys: ["type"] });
  const things = [{ id: "mine", kind: "mine", type: "text" }];
  const app = await startApp((site) => site.kind("mine", driver), { things });
  const [topic, payload] = discoveryMessage(app.things.registry.find("mine"));
  expect([topic.split("/")[1], JSON.parse(payload).state_class]).toEqual([component, stateClass]);
});
