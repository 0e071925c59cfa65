import mqtt, { type MqttClient } from "mqtt";
import * as v from "valibot";
import { parseBrokerUrl } from "../../../device/common/config/broker-url.ts";
import { type Check, type Context, ensure, Skipped, waitFor } from "../check.ts";
import { ADDS_SETTING, addThing, readThing } from "../test-thing.ts";

const VALUE = "written by MQTT";
const Status = v.object({ mqtt: v.nullable(v.object({ connected: v.boolean(), failure: v.string() })) });

interface Listener {
  readonly client: MqttClient;
  readonly base: string;
  /** The last payload of each of the chip's topics, by what follows `base`. */
  readonly latest: ReadonlyMap<string, string>;
}

async function listen({ chip, broker, info, patienceMs, afterwards }: Context): Promise<Listener> {
  const status = (await chip.read("/admin/things", Status)).mqtt;
  if (!status) throw new Skipped("The chip has no mqtt_url.");
  ensure(status.connected, `The chip is not connected to its broker: ${status.failure}`);
  const address = parseBrokerUrl(broker ?? "");
  if (!address)
    throw new Skipped("The chip says that it is connected. To see that, name its broker with --broker.");
  const { host, port, user, password } = address;
  const login = user ? { username: user, password } : {};
  const client = await mqtt
    .connectAsync(
      `mqtt://${host}:${port}`,
      { ...login, reconnectPeriod: 0, connectTimeout: patienceMs },
      false,
    )
    .catch((error: Error) => {
      throw new Skipped(`This computer cannot use the broker: ${error.message}`);
    });
  afterwards("a connection to the broker", () => client.endAsync(true));
  const base = `chipsite/${info.hostname}/`;
  const latest = new Map<string, string>();
  client
    .on("error", () => {})
    .on("message", (topic, payload) => latest.set(topic.slice(base.length), String(payload)));
  await client.subscribeAsync(`${base}#`);
  return { client, base, latest };
}

export const mqttStates: Check = {
  name: "MQTT states",
  async run(context) {
    const { latest } = await listen(context);
    await waitFor(context, 'the status "online"', () => latest.get("status") === "online");
    // The first is the broker's retained copy, which proves nothing about now.
    const retained = await waitFor(context, "the uptime", () => latest.get("uptime/state"));
    await waitFor(context, "a newer uptime", () => latest.get("uptime/state") !== retained);
    return "The chip is online at the broker, and publishes.";
  },
};

export const mqttWrites: Check = {
  name: "MQTT writes",
  changes: ADDS_SETTING,
  async run(context) {
    const { client, base, latest } = await listen(context);
    const id = await addThing(context, { kind: "setting" });
    await client.publishAsync(`${base}${id}/set`, VALUE);
    await waitFor(context, "the new state at the broker", () => latest.get(`${id}/state`) === VALUE);
    ensure(
      (await readThing(context.chip, id)) === VALUE,
      "The broker has the new state, but the chip does not.",
    );
    return "A write reached a setting, and its state came back.";
  },
};
