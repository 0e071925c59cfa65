import type { BuiltInId } from "./built-ins.ts";
import type { Registry } from "./registry.ts";

/** The latest good values. Null means that there is none from the last few seconds. */
export interface Readings {
  temperatureC: number | null;
  humidityPercent: number | null;
  pressureHpa: number | null;
  co2Ppm: number | null;
  vocPpb: number | null;
}

export function settledReadings(registry: Registry): Readings {
  const read = (id: BuiltInId) => (registry.find(id)?.isSettling ? null : registry.read(id));
  return {
    temperatureC: read("temperature"),
    humidityPercent: read("humidity"),
    pressureHpa: read("pressure"),
    co2Ppm: read("co2"),
    vocPpb: read("voc"),
  };
}
