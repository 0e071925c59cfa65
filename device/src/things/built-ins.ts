import { roundTo } from "../base/numbers.ts";
import type { Readings } from "./readings.ts";
import { Thing, type ThingHost, type Value } from "./thing.ts";

export interface BuiltInSources {
  readonly sensors: { readonly readings: Readings };
  readonly visitors: { readonly total: number };
}

const BUILT_INS = Object.freeze({
  temperature: '"name":"Temperature","unit":"°C"',
  humidity: '"name":"Humidity","unit":"%"',
  pressure: '"name":"Pressure","unit":"hPa"',
  co2: '"name":"CO₂","unit":"ppm"',
  voc: '"name":"VOC","unit":"ppb"',
  uptime: '"name":"Uptime","unit":"s"',
  heap: '"name":"Free heap","unit":"B"',
  rssi: '"name":"Wi-Fi signal","unit":"dBm"',
  visitors: '"name":"Visitors"',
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

  constructor(id: BuiltInId, host: ThingHost, sources: BuiltInSources) {
    const source = `{"id":"${id}","kind":"sensor","public":true,${BUILT_INS[id]}}`;
    super({ host, declaration: { id, kind: "sensor" }, source });
    const reading = read(id, host, sources);
    this.value = reading === null ? null : roundTo(reading, 1);
  }

  override get naturalLabel(): string | null {
    if (this.id !== "uptime") return null;
    const minutes = Math.floor(Number(this.value) / 60);
    const hours = Math.floor(minutes / 60);
    return hours < 24 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
  }
}
