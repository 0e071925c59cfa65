import { decodeUtf8, encodeUtf8 } from "#shared/text";
import { parseBrokerUrl } from "../../../common/config/broker-url.ts";
import { describeError } from "../../../common/errors.ts";
import type { Closable } from "../../board.ts";
import { type MqttListener, MqttSession } from "../../net/mqtt/mqtt-session.ts";
import { shownParts, shownValue } from "../../things/calibration.ts";
import type { ThingsFile } from "../../things/file/things-file.ts";
import type { Follower, Registry } from "../../things/registry.ts";
import { MAX_WRITE_BYTES, type Thing, type Writer } from "../../things/thing.ts";
import { writeTo } from "../../things/write.ts";
import { discoveryFilter, discoveryMessage, findLeftover } from "./discovery.ts";
import { baseTopic, decodePayload, encodePayload, thingTopic } from "./payloads.ts";

const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 30_000;
const CONNECT_TIMEOUT_MS = 15_000;
const NETWORK_CHECK_MS = 250;
const MESSAGES_PER_TURN = 4;

/** A retained message, or without a payload a subscription. */
type Outgoing = readonly [topic: string, payload?: string];

function* describe(thing: Thing, since: number): Generator<Outgoing, void> {
  // Read before the first pause, after which the thing may have been closed.
  const state = encodePayload(shownValue(thing));
  const announcement = since === 0 && discoveryMessage(thing);
  if (announcement) yield announcement;
  if (!thing.declaration.secret) yield [`${thingTopic(thing)}/state`, state];
  for (const part of shownParts(thing, since)) {
    const partAnnouncement = since === 0 && discoveryMessage(thing, part);
    if (partAnnouncement) yield partAnnouncement;
    yield [`${thingTopic(thing, part[0])}/state`, encodePayload(part[1])];
  }
}

/** Mirrors the things on a broker, and takes writes from it. It holds one outgoing message at a time. */
export class MqttBridge implements MqttListener, Follower, Writer {
  isConnected = false;
  /** Why the last attempt or connection ended. Empty while connected. */
  failure = "";
  readonly #registry: Registry;
  readonly #file: ThingsFile;
  #client: MqttSession | undefined;
  #timer: Closable | undefined;
  #retryMs = FIRST_RETRY_MS;
  #revision = 0;
  #outbox: Iterator<Outgoing, void> | undefined;
  #unsent: Outgoing | undefined;
  /** The broker should list its discovery messages again, so that those of removed things can be cleared. */
  #isSweepDue = false;

  constructor(registry: Registry, file: ThingsFile) {
    this.#registry = registry;
    this.#file = file;
    this.#after(NETWORK_CHECK_MS, this.#connect);
  }

  get address(): string {
    return "MQTT";
  }

  get cancelled(): boolean {
    return !this.isConnected;
  }

  onOpen(): void {
    this.isConnected = true;
    this.failure = "";
    this.#retryMs = FIRST_RETRY_MS;
    this.#revision = 0;
    this.#registry.follow(this);
    this.#after(0, this.#send);
  }

  onChange(): void {
    if (!this.#timer) this.#after(0, this.#send);
  }

  onWritable(): void {
    if (this.isConnected) this.onChange();
  }

  onMessage(topic: string, payload: Uint8Array, retained: boolean): void {
    const report = (error: unknown): void =>
      this.#registry.core.log.write("mqtt", `${topic}: ${describeError(error)}`);
    try {
      // A retained write is an old one, which must not undo the safe state.
      if (topic.endsWith("/set") && !retained) this.#write(topic, decodeUtf8(payload))?.catch(report);
      else if (topic.endsWith("/config") && retained && payload.length > 0) this.#clearIfGone(topic);
    } catch (error) {
      report(error);
    }
  }

  onClosed(reason: string): void {
    this.#client?.close();
    this.#client = this.#outbox = this.#unsent = undefined;
    this.isConnected = false;
    this.#registry.unfollow(this);
    if (reason !== this.failure) this.#registry.core.log.write("mqtt", reason);
    this.failure = reason;
    this.#after(this.#retryMs, this.#connect);
    this.#retryMs = Math.min(MAX_RETRY_MS, 2 * this.#retryMs);
  }

  #after(delayMs: number, task: (this: MqttBridge) => void): void {
    this.#timer?.close();
    this.#timer = this.#registry.core.timers.after(delayMs, "mqtt", () => {
      this.#timer = undefined;
      try {
        task.call(this);
      } catch (error) {
        this.onClosed(describeError(error));
      }
    });
  }

  #connect(): void {
    const { core } = this.#registry;
    const broker = parseBrokerUrl(core.config.mqtt_url);
    if (!broker) throw new Error("mqtt_url must be like mqtt://user:password@host:1883");
    const mac = core.board.wifi.status()?.mac;
    if (mac === undefined) {
      this.#after(NETWORK_CHECK_MS, this.#connect);
      return;
    }
    const clientId = `chipsite${mac.replaceAll(":", "")}`;
    const will = { topic: `${baseTopic(core)}/status`, message: "offline" };
    this.#client = new MqttSession(
      core,
      { ...broker, clientId, will, maxMessageBytes: MAX_WRITE_BYTES },
      this,
    );
    this.#after(CONNECT_TIMEOUT_MS, () => this.onClosed("the broker does not answer"));
  }

  #send(): void {
    for (let count = 0; count < MESSAGES_PER_TURN; count++) {
      if (!this.#outbox && (this.#revision < this.#registry.revision || this.#isSweepDue))
        this.#outbox = this.#catchUp();
      if (!this.#outbox) return;
      this.#unsent ??= this.#outbox.next().value ?? undefined;
      if (!this.#unsent) this.#outbox = undefined;
      else if (this.#offer(this.#unsent)) this.#unsent = undefined;
      else return;
    }
    this.onChange();
  }

  #offer([topic, payload]: Outgoing): boolean | undefined {
    return payload === undefined
      ? this.#client?.subscribe(topic)
      : this.#client?.publish(topic, encodeUtf8(payload), true);
  }

  *#catchUp(): Generator<Outgoing, void> {
    const registry = this.#registry;
    const base = baseTopic(registry.core);
    const isNewSession = this.#revision === 0;
    const since = this.#revision < registry.reshapedAt ? 0 : this.#revision;
    this.#revision = registry.revision;
    if (isNewSession) yield* [[`${base}/+/set`], [`${base}/+/+/set`]] as const;
    for (const thing of registry.list(since)) yield* describe(thing, since);
    if (isNewSession) yield [`${base}/status`, "online"];
    if (since > 0 && !this.#isSweepDue) return;
    this.#isSweepDue = false;
    yield [discoveryFilter(registry.core)];
  }

  #write(topic: string, payload: string): void | Promise<void> {
    const [, , id = "", ...rest] = topic.split("/");
    const thing = this.#registry.find(id);
    const value = decodePayload(thing, payload);
    return writeTo(thing, rest.length > 1 ? { relay: Number(rest[0]), on: value } : value, this);
  }

  #clearIfGone(topic: string): void {
    const leftover = findLeftover(this.#registry, topic, this.#file.isWhollyApplied);
    if (!leftover) return;
    const { stateTopic, mayReturn } = leftover;
    if (stateTopic && mayReturn) this.#offer([stateTopic, encodePayload(null)]);
    else if ((stateTopic && !this.#offer([stateTopic, ""])) || !this.#offer([topic, ""]))
      this.#isSweepDue = true;
  }
}
