import { expect, test, vi } from "vitest";
import { meterGroup } from "../../../sim/parts/teleinfo-meter.ts";
import { MqttSession } from "../../net/mqtt/mqtt-session.ts";
import { LAMP, LIGHT, startBench } from "../../things/testing/bench.ts";
import { MqttBridge } from "./bridge.ts";
import { discoveryMessage } from "./discovery.ts";

const METER = { id: "meter", kind: "teleinfo", pin: 16 };
const configTopic = (component, id) => `homeassistant/${component}/chipsite_chipsite/${id}/config`;

function configOf({ things }, id, partName) {
  const thing = things.registry.find(id);
  const part = [...(thing.parts?.(0) ?? [])].find(([name]) => name === partName);
  return JSON.parse(discoveryMessage(thing, part)[1]);
}

/** What the chip publishes when the broker lists an entity that it has kept. */
async function answerTo({ core, things, clock }, topic) {
  const published = {};
  core.config = { ...core.config, mqtt_url: "mqtt://broker" };
  const publish = (to, payload) => Boolean(Object.assign(published, { [to]: String(Buffer.from(payload)) }));
  vi.spyOn(MqttSession.prototype, "publish").mockImplementation(publish);
  const bridge = new MqttBridge(things.registry, things.file);
  await clock.advance(250);
  bridge.onMessage(topic, Buffer.from("{}"), true);
  return published;
}

test("numbers are announced as numbers, with or without a unit, and texts never", async () => {
  const bench = await startBench([
    LIGHT,
    METER,
    { id: "shed", kind: "htu21d" },
    { id: "sun", kind: "as7341" },
    { id: "tank", kind: "analog", pin: 39, unit: "%" },
    { id: "size", kind: "setting", choices: ["big"], unit: "V", read_only: true },
  ]);
  const fields = { BASE: "000000012", ERQ1: "000000034", PTEC: "TH.." };
  for (const field of Object.entries(fields)) bench.io.receive(meterGroup("historic", ...field));
  await bench.clock.advance(50);
  const expected = {
    light: ["measurement", undefined],
    tank: ["measurement", undefined],
    humidity: ["measurement", "humidity"],
    co2: ["measurement", "carbon_dioxide"],
    "shed humidity": ["measurement", "humidity"],
    "sun f1": ["measurement", undefined],
    "meter BASE": ["total_increasing", "energy"],
    "meter ERQ1": ["total_increasing", undefined],
    "meter PTEC": [undefined, undefined],
    size: [undefined, undefined],
  };
  for (const [name, classes] of Object.entries(expected)) {
    const { state_class, device_class } = configOf(bench, ...name.split(" "));
    expect([state_class, device_class], name).toEqual(classes);
  }
});

test("a step is never finer than Home Assistant accepts", async () => {
  const bench = await startBench([{ id: "trim", kind: "setting", min: 0, max: 1, step: 0.0001 }]);
  expect(configOf(bench, "trim")).toMatchObject({ min: 0, max: 1, step: 0.001 });
});

test("an entity outlives a mistake and a start without the card, as unknown, but not its removal", async () => {
  const topic = configTopic("switch", "lamp");
  const state = "chipsite/chipsite/lamp/state";
  const bench = await startBench([{ ...LAMP, pin: 34 }]);
  expect(await answerTo(bench, topic)).toEqual({ [state]: "None" });
  await bench.save([]);
  expect(await answerTo(bench, topic)).toEqual({ [state]: "", [topic]: "" });
  const cardless = await startBench([LAMP], { isMounted: false });
  expect(await answerTo(cardless, topic)).toEqual({ [state]: "None" });
});

test("a meter's entity outlives a frame that lacks it, unless `fields` leaves it out", async () => {
  const topic = configTopic("sensor", "meter__HCHC");
  const bench = await startBench([METER]);
  // A chip that starts in the middle of a frame hears only its end.
  bench.io.receive(`${meterGroup("historic", "PAPP", "00200")}\x03`);
  await bench.clock.advance(50);
  expect(await answerTo(bench, topic)).toEqual({ "chipsite/chipsite/meter/HCHC/state": "None" });
  await bench.save([{ ...METER, fields: ["PAPP"] }]);
  expect(await answerTo(bench, topic)).toMatchObject({ [topic]: "" });
});
