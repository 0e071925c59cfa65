import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { describeOnEngines } from "../support/engines.ts";
import { startResettable } from "../support/reset.ts";
import { startBroker } from "./broker.ts";
import { ownerOf } from "./owner.ts";

const BASE = "chipsite/chipsite";
const LAMP = { id: "lamp", kind: "switch", pin: 25, name: "Desk lamp" };
const THINGS = [
  LAMP,
  { id: "fan", kind: "pwm", pin: 26 },
  { id: "board", kind: "relays", count: 2, pins: { data: 13, clock: 14, latch: 27 } },
  { id: "motto", kind: "setting" },
  { id: "code", kind: "setting", secret: true },
];
const configTopic = (component, id) => `homeassistant/${component}/chipsite_chipsite/${id}/config`;

describeOnEngines("MQTT", (engine) => {
  let system;
  let broker;
  const latest = (topic) => () => broker.latest[`${BASE}/${topic}`];
  const announced = (component, id) => () => JSON.parse(broker.latest[configTopic(component, id)] ?? "null");

  beforeAll(async () => {
    broker = await startBroker();
    const files = { "/things.json": JSON.stringify({ things: THINGS }) };
    system = await startResettable({ engine, config: { mqtt_url: broker.url }, files });
  });
  beforeEach(async () => {
    system.set({ power: false });
    await broker.stop();
    broker = await startBroker(broker.port);
    await broker.publish(`${BASE}/lamp/set`, "ON", true);
    await system.reset();
    await expect.poll(latest("status")).toBe("online");
    await expect.poll(announced("text", "motto")).not.toBeNull();
  });
  afterAll(async () => {
    await system?.stop();
    await broker?.stop();
  });

  test("publishes states and discovery, and ignores a retained write", async () => {
    // The broker reports messages in the order in which it finishes with them.
    const states = () => ["lamp", "fan", "board/2"].map((id) => latest(`${id}/state`)());
    await expect.poll(states).toEqual(["OFF", "0", "OFF"]);
    await expect.poll(announced("switch", "lamp")).toMatchObject({
      name: "Desk lamp",
      state_topic: `${BASE}/lamp/state`,
      command_topic: `${BASE}/lamp/set`,
      availability_topic: `${BASE}/status`,
    });
    await expect.poll(announced("sensor", "temperature")).toMatchObject({ device_class: "temperature" });
    expect((await ownerOf(system).panel()).mqtt).toEqual({ connected: true, failure: "" });
    expect(system.state().pins[25]).toBe(0);
  });

  test("takes writes, refuses bad ones, and keeps a secret", async () => {
    await ownerOf(system).post("code", "4711x");
    const writes = [
      ["fan", "128"],
      ["fan", "300"],
      ["board/2", "ON"],
      ["motto", "ON"],
      ["lamp", "TOGGLE"],
    ];
    for (const [id, payload] of writes) await broker.publish(`${BASE}/${id}/set`, payload);
    const states = () => writes.map(([id]) => latest(`${id}/state`)());
    await expect.poll(states).toEqual(["128", "128", "ON", "ON", "ON"]);
    expect(system.state().pins).toMatchObject({ 25: 1, 26: 128 });
    expect(system.log.join()).toContain("fan/set: The value must be");
    expect(JSON.stringify(broker.latest)).not.toMatch(/4711x|\/code\//);
  });

  test("a dimmer takes OFF, ON and TOGGLE, and comes back to its last duty", async () => {
    await ownerOf(system).post("fan", 128);
    for (const [payload, duty] of Object.entries({ OFF: 0, ON: 128, TOGGLE: 0, toggle: 128 })) {
      await broker.publish(`${BASE}/fan/set`, payload);
      await expect.poll(() => system.state().pins[26]).toBe(duty);
    }
  });

  test("a thing with a mistake stays announced, as unknown", async () => {
    const things = THINGS.map((thing) => (thing.id === "fan" ? { ...thing, pin: "GPIO26" } : thing));
    await ownerOf(system).upload("/things.json", JSON.stringify({ things }));
    await expect.poll(latest("fan/state")).toBe("None");
    expect(broker.latest[configTopic("number", "fan")]).toContain("fan/set");
  });

  test("clears what the broker keeps of things that are gone", async () => {
    await ownerOf(system).declare([LAMP]);
    const gone = [configTopic("number", "fan"), configTopic("switch", "board__2"), `${BASE}/motto/state`];
    await expect.poll(() => gone.map((topic) => broker.latest[topic])).toEqual(["", "", ""]);
    expect(broker.latest[configTopic("switch", "lamp")]).toContain("Desk lamp");
  });

  test("subscribes and publishes again after the broker restarts", async () => {
    await ownerOf(system).post("lamp", true);
    await broker.stop();
    broker = await startBroker(broker.port);
    await expect.poll(latest("status")).toBe("online");
    await expect.poll(latest("lamp/state")).toBe("ON");
    await expect.poll(() => broker.latest[configTopic("switch", "lamp")]).toContain("Desk lamp");
    await broker.publish(`${BASE}/lamp/set`, "OFF");
    await expect.poll(() => system.state().pins[25]).toBe(0);
  });

  test("leaves its last will", async () => {
    system.set({ power: false });
    await expect.poll(latest("status")).toBe("offline");
  });
});
