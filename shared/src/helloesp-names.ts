import type { Stats } from "./stats.ts";

// The stats, the archives and the records hold the readings of the air under HelloESP's keys. Pages and badges read
// them through this file, as channels, and so work with the firmware of any release.

export interface AirReading {
  readonly id: string;
  readonly name: string;
  readonly unit: string;
  readonly decimals: number;
  /** The channel's class. */
  readonly class: string;
  /** What follows the number on a badge, if not the unit. */
  readonly badgeUnit: string | undefined;
  readonly value: number | null;
  readonly isDegraded: boolean;
  /** False when it has no sensor. */
  readonly isFitted: boolean;
}

type Definition = readonly [
  name: string,
  unit: string,
  decimals: number,
  sort: string,
  read: (stats: Partial<Stats>) => unknown,
  badgeUnit?: string,
];

/** Until then, a sensor without a value may only be starting. */
const FIRST_READING_SECONDS = 4;
const GAS_IDS = ["co2", "voc"];
const AIR: Readonly<Record<string, Definition>> = {
  temperature: ["Temperature", "°C", 1, "temperature", (stats) => stats.temperature?.celsius],
  "temperature.heat_index": ["Feels like", "°C", 1, "temperature", (stats) => stats.heat_index?.celsius],
  humidity: ["Humidity", "%", 0, "humidity", (stats) => stats.humidity_percent, "% RH"],
  pressure: ["Pressure", "hPa", 1, "pressure", (stats) => stats.pressure_hpa],
  co2: ["CO₂", "ppm", 0, "carbon_dioxide", (stats) => stats.co2_ppm, " ppm CO₂"],
  voc: [
    "Volatile organics",
    "ppb",
    0,
    "volatile_organic_compounds_parts",
    (stats) => stats.voc_ppb,
    " ppb VOC",
  ],
};

/** Whatever is malformed reads as absent. */
export function airReadings(stats: Partial<Stats>): AirReading[] {
  const { sources, degraded } = stats.sensors ?? {};
  const isStarting = (stats.uptime_seconds ?? 0) < FIRST_READING_SECONDS;
  return Object.entries(AIR).map(([id, [name, unit, decimals, sort, read, badgeUnit]]) => {
    const value = read(stats);
    const source = sources?.[id.split(".")[0] ?? id];
    const kind = source ?? (GAS_IDS.includes(id) ? "ccs811" : "bme280");
    const isDegraded = Array.isArray(degraded) && degraded.includes(kind);
    return {
      id,
      name: id === "co2" && kind === "ccs811" ? `${name}, estimated` : name,
      unit,
      decimals,
      class: sort,
      badgeUnit,
      value: typeof value === "number" ? value : null,
      isDegraded,
      isFitted: typeof value === "number" || isDegraded || isStarting,
    };
  });
}

/** By channel, its key in a week's, month's or year's archive. */
export const ARCHIVE_KEYS = new Map([
  ["temperature", "temp_c"],
  ["humidity", "humidity"],
  ["co2", "co2_ppm"],
  ["voc", "voc_ppb"],
]);

/** Those of `/records.json`. */
export const RECORDS = [
  { key: "most_visitors_day", title: "Busiest day", counts: "visit" },
  { key: "longest_uptime_d", title: "Longest awake", counts: "day" },
  { key: "highest_temp_f", title: "Warmest", unit: "°F", decimals: 1 },
  { key: "lowest_temp_f", title: "Coldest", unit: "°F", decimals: 1 },
  { key: "highest_co2", title: "Most CO₂", unit: "ppm", decimals: 0 },
] as const;

/** The wide badge shows the first three of these that have a value. */
export const CARD_METRICS = ["temperature", "humidity", "co2", "pressure", "voc", "rssi", "heap"];
