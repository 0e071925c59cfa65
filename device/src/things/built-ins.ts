import {
  AIR_PRESSURE,
  CELSIUS,
  type Channel,
  type Channels,
  CO2,
  channel,
  RELATIVE_HUMIDITY,
  VOC,
} from "../../common/channels.ts";
import { roundTo } from "../base/numbers.ts";
import type { Readings } from "./readings.ts";
import { Thing, type ThingHost, type Value } from "./thing.ts";

export interface BuiltInSources {
  readonly sensors: { readonly readings: Readings; readonly gasIsSettling: boolean };
  readonly visitors: { readonly total: number };
}

function builtIn(name: string, value: Channel, isAir = false) {
  return Object.freeze({ name, channels: Object.freeze({ value }), isAir });
}

/** Those of the air come from a sensor, and are always logged. */
const BUILT_INS = Object.freeze({
  temperature: builtIn("Temperature", CELSIUS, true),
  humidity: builtIn("Humidity", RELATIVE_HUMIDITY, true),
  pressure: builtIn("Pressure", AIR_PRESSURE, true),
  co2: builtIn("CO₂", CO2, true),
  voc: builtIn("VOC", VOC, true),
  uptime: builtIn("Uptime", channel("s", 0, 0, Number.MAX_VALUE, "duration")),
  heap: builtIn("Free heap", channel("B", 0, 0, Number.MAX_VALUE, "data_size")),
  rssi: builtIn("Wi-Fi signal", channel("dBm", 0, -128, 0, "signal_strength")),
  visitors: builtIn("Visitors", channel("", 0, 0, Number.MAX_VALUE)),
});

export type BuiltInId = keyof typeof BUILT_INS;
export const BUILT_IN_IDS = Object.freeze(Object.keys(BUILT_INS)) as readonly BuiltInId[];

export function isBuiltInId(id: string): id is BuiltInId {
  return Object.hasOwn(BUILT_INS, id);
}

function read(
  id: BuiltInId,
  { core: { board } }: ThingHost,
  { sensors, visitors }: BuiltInSources,
): number | null {
  switch (id) {
    case "temperature":
      return sensors.readings.temperatureC;
    case "humidity":
      return sensors.readings.humidityPercent;
    case "pressure":
      return sensors.readings.pressureHpa;
    case "co2":
      return sensors.readings.co2Ppm;
    case "voc":
      return sensors.readings.vocPpb;
    case "uptime":
      return Math.floor(board.clock.monotonicMs() / 1000);
    case "heap":
      return board.system.health().freeHeapBytes;
    case "rssi":
      return board.wifi.status()?.rssi ?? null;
    case "visitors":
      return visitors.total;
  }
}

/** One reading of a built-in thing. It is made for each use, so that none takes memory in between. */
export class BuiltIn extends Thing {
  readonly value: Value;
  readonly #exact: number | null;
  readonly #isSettling: boolean;

  constructor(id: BuiltInId, host: ThingHost, sources: BuiltInSources) {
    const { name, isAir } = BUILT_INS[id];
    const source = `{"id":"${id}","kind":"sensor","public":true,"name":"${name}"${isAir ? ',"log":true' : ""}}`;
    super({ host, declaration: { id, kind: "sensor" }, source });
    this.#exact = read(id, host, sources);
    this.#isSettling = (id === "co2" || id === "voc") && !!sources.sensors.gasIsSettling;
    this.value = this.#exact === null ? null : roundTo(this.#exact, 1);
  }

  override get channels(): Channels {
    return BUILT_INS[this.id as BuiltInId].channels;
  }

  override get isSettling(): boolean {
    return this.#isSettling;
  }

  override exact(): number | null {
    return this.#exact;
  }

  override get naturalLabel(): string | null {
    if (this.id !== "uptime") return null;
    const minutes = Math.floor(Number(this.value) / 60);
    const hours = Math.floor(minutes / 60);
    return hours < 24 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
  }
}
