import {
  AIR_PRESSURE,
  CELSIUS,
  type Channel,
  type Channels,
  CO2,
  channel,
  clampPercent,
  isInRange,
  RELATIVE_HUMIDITY,
  VOC,
} from "../../common/channels.ts";
import { roundTo } from "../base/numbers.ts";
import { humidityAt } from "./calibration.ts";
import { numberOf } from "./reading.ts";
import { type Declaration, Thing, type ThingHost } from "./thing.ts";

/** The kind of every built-in thing. */
export const BUILT_IN_KIND = "sensor";

export interface BuiltInHost extends ThingHost {
  readonly visitors: { readonly total: number };
  /** The sensors that run without an entry. They are not listed: only the built-in things read them. */
  readonly defaults: readonly Thing[];
  /** What `things.json` says about built-in things, as JSON. */
  readonly builtInEntries: readonly string[];
}

interface Definition {
  readonly name: string;
  readonly channel: Channel;
  /** Without one, it is a reading of the air, which comes from a sensor and is always logged. */
  readonly read: ((host: BuiltInHost) => number | null) | undefined;
}

function define(name: string, channel: Channel, read?: Definition["read"]): Definition {
  return Object.freeze({ name, channel, read });
}

function count(unit: string, sort?: string): Channel {
  return channel(unit, 0, 0, Number.MAX_VALUE, sort);
}

const BUILT_INS = Object.freeze({
  temperature: define("Temperature", CELSIUS),
  humidity: define("Humidity", RELATIVE_HUMIDITY),
  pressure: define("Pressure", AIR_PRESSURE),
  co2: define("CO₂", CO2),
  voc: define("VOC", VOC),
  uptime: define("Uptime", count("s", "duration"), ({ core }) => Math.floor(core.timers.nowMs() / 1000)),
  heap: define("Free heap", count("B", "data_size"), ({ core }) => core.board.system.health().freeHeapBytes),
  rssi: define(
    "Wi-Fi signal",
    channel("dBm", 0, -128, 0, "signal_strength"),
    ({ core }) => core.board.wifi.status()?.rssi ?? null,
  ),
  visitors: define("Visitors", count(""), ({ visitors }) => visitors.total),
});

export type BuiltInId = keyof typeof BUILT_INS;
export const BUILT_IN_IDS = Object.freeze(Object.keys(BUILT_INS)) as readonly BuiltInId[];
export const AIR_IDS = Object.freeze(BUILT_IN_IDS.filter((id) => !BUILT_INS[id].read));

export function isBuiltInId(id: string): id is BuiltInId {
  return Object.hasOwn(BUILT_INS, id);
}

export function builtInChannel(id: BuiltInId): Channel {
  return BUILT_INS[id].channel;
}

/** A built-in thing's whole declaration, with the keys that its entry adds. */
export function builtInSource(id: BuiltInId, added = ""): string {
  const { name, channel, read } = BUILT_INS[id];
  const unit = channel.unit && `,"unit":"${channel.unit}"`;
  return `{"id":"${id}","kind":"${BUILT_IN_KIND}","public":true,"name":"${name}"${unit}${read ? "" : ',"log":true'}${added}}`;
}

export function findEntry(entries: readonly string[], id: string): string | undefined {
  return entries.length > 0 ? entries.find((entry) => entry.startsWith(`{"id":"${id}",`)) : undefined;
}

function entryOf(host: BuiltInHost, id: BuiltInId): Declaration | undefined {
  const entry = findEntry(host.builtInEntries, id);
  return entry === undefined ? undefined : JSON.parse(entry);
}

/** A thing, and the name of one of its channels or parts. */
export type Feed = readonly [thing: Thing, name: string];

/** What a reading's id, such as `room.co2` or `probe`, stands for. */
export function findFeed(host: ThingHost, readingId: string): Feed | undefined {
  const dot = readingId.indexOf(".");
  const thing = host.find(dot < 0 ? readingId : readingId.slice(0, dot));
  return thing && [thing, dot < 0 ? (thing.mainChannel ?? "") : readingId.slice(dot + 1)];
}

/** Where a reading of the air comes from: its `source`, or else the default sensor with a channel of its name. */
export function feedOf(host: BuiltInHost, id: BuiltInId, entry = entryOf(host, id)): Feed | undefined {
  if (entry?.source) return findFeed(host, entry.source);
  const { defaults } = host;
  for (let index = 0; index < defaults.length; index++) {
    const thing = defaults[index] as Thing;
    if (id in thing.channels) return [thing, id];
  }
  return undefined;
}

function corrected(value: number, entry: Declaration | undefined): number {
  return entry ? value * Number(entry.scale ?? 1) + Number(entry.offset ?? 0) : value;
}

/** A correction of the temperature tells how warm that one sensor is, so only its own humidity follows. */
function followTemperature(host: BuiltInHost, sensor: Thing, percent: number): number {
  const entry = entryOf(host, "temperature");
  const feed = entry && feedOf(host, "temperature", entry);
  const measuredC = feed?.[0] === sensor ? numberOf(sensor, feed[1]) : null;
  return measuredC === null ? percent : humidityAt(percent, measuredC, corrected(measuredC, entry));
}

/** Before its own `scale` and `offset`. */
function readRaw(host: BuiltInHost, id: BuiltInId, entry: Declaration | undefined): number | null {
  const { read, channel } = BUILT_INS[id];
  if (read) return read(host);
  const feed = feedOf(host, id, entry);
  const value = feed ? numberOf(feed[0], feed[1]) : null;
  if (!feed || value === null || !isInRange(channel, value)) return null;
  return id === "humidity" ? clampPercent(followTemperature(host, feed[0], value)) : value;
}

/** What `Reading.value` would be, without making the thing. */
export function readBuiltIn(host: BuiltInHost, id: BuiltInId): number | null {
  const { builtInEntries, defaults } = host;
  // The usual case, kept short because the stats ask on every request.
  if (builtInEntries.length === 0) {
    let value = BUILT_INS[id].read?.(host) ?? null;
    for (let index = 0; value === null && index < defaults.length; index++)
      value = defaults[index]?.exact?.(id) ?? null;
    return value;
  }
  const entry = entryOf(host, id);
  const raw = readRaw(host, id, entry);
  if (raw === null || !entry) return raw;
  return id === "humidity" ? clampPercent(corrected(raw, entry)) : corrected(raw, entry);
}

/** One reading of a built-in thing. It is made for each use, so that none takes memory in between. */
export class BuiltIn extends Thing {
  declare readonly id: BuiltInId;
  declare readonly host: BuiltInHost;
  readonly #raw: number | null;

  constructor(id: BuiltInId, host: BuiltInHost) {
    const source = findEntry(host.builtInEntries, id) ?? builtInSource(id);
    super({ host, declaration: { id, kind: BUILT_IN_KIND }, source });
    this.#raw = readRaw(host, id, entryOf(host, id));
  }

  get value(): number | null {
    return this.#raw === null ? null : roundTo(this.#raw, builtInChannel(this.id).decimals);
  }

  override get channels(): Channels {
    return { [this.id]: builtInChannel(this.id) };
  }

  override get isSettling(): boolean {
    return this.#raw !== null && (feedOf(this.host, this.id)?.[0].isSettling ?? false);
  }

  override get naturalLabel(): string | null {
    if (this.id !== "uptime") return null;
    const minutes = Math.floor(Number(this.value) / 60);
    const hours = Math.floor(minutes / 60);
    return hours < 24 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
  }

  override exact(name: string): number | null {
    return name === this.id ? this.#raw : null;
  }
}
