import type { Stats } from "#shared/stats";
import { count, formatNumber } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";

/** A number and its unit. */
export type Figure = readonly [number: string, unit: string];

export interface Reading {
  readonly id: string;
  readonly label: string;
  /** The built-in thing that it comes from. */
  readonly thing?: string;
  /** The label once the owner has given that thing a `source`. */
  readonly sourcedLabel?: string;
  /** The least change that counts as a trend. Without one, the reading has no arrow. */
  readonly trendStep?: number;
  value(stats: Stats): number | null;
  figures(value: number, scale: Scale): readonly Figure[];
  note?(value: number, stats: Stats, scale: Scale): string;
}

const METRES_PER_FOOT = 0.3048;

function plain(unit: string, decimals = 0): Reading["figures"] {
  return (value) => [[formatNumber(value, decimals), unit]];
}

function degrees(celsius: number, scale: Scale): Figure[] {
  return [[formatNumber(inScale(celsius, scale), 1), `°${scale}`]];
}

function duration(seconds: number): Figure[] {
  const parts = [
    [Math.floor(seconds / 86_400), "d"],
    [Math.floor(seconds / 3600) % 24, "h"],
    [Math.floor(seconds / 60) % 60, "min"],
    [Math.floor(seconds) % 60, "s"],
  ] as const;
  const first = parts.findIndex(([amount, unit]) => amount > 0 || unit === "s");
  return parts.slice(first, first + 2).map(([amount, unit]) => [formatNumber(amount), unit]);
}

function size(megabytes: number): Figure {
  return megabytes < 1024 ? [formatNumber(megabytes, 1), "MB"] : [formatNumber(megabytes / 1024, 1), "GB"];
}

/** The word for the first limit that a value is under, or else the last word. */
function grade(limits: readonly number[], words: readonly string[]): Reading["note"] {
  return (value) => words[limits.filter((limit) => value >= limit).length] ?? "";
}

function altitude(_pressure: number, { altitude_ft: feet }: Stats, scale: Scale): string {
  if (feet === null) return "";
  return `as at ${scale === "F" ? `${formatNumber(feet)} ft` : `${formatNumber(feet * METRES_PER_FOOT)} m`}`;
}

export const ROOM_READINGS: readonly Reading[] = [
  {
    id: "temperature",
    label: "Temperature",
    thing: "temperature",
    trendStep: 0.2,
    value: (stats) => stats.temperature.celsius,
    figures: degrees,
  },
  {
    id: "heat-index",
    label: "Feels like",
    thing: "temperature",
    trendStep: 0.2,
    value: (stats) => stats.heat_index.celsius,
    figures: degrees,
  },
  {
    id: "humidity",
    label: "Humidity",
    thing: "humidity",
    trendStep: 1,
    value: (stats) => stats.humidity_percent,
    figures: plain("%"),
    note: grade([30, 60], ["dry", "comfortable", "humid"]),
  },
  {
    id: "pressure",
    label: "Pressure",
    thing: "pressure",
    trendStep: 0.3,
    value: (stats) => stats.pressure_hpa,
    figures: plain("hPa", 1),
    note: altitude,
  },
  {
    id: "co2",
    label: "CO₂, estimated",
    sourcedLabel: "CO₂",
    thing: "co2",
    trendStep: 25,
    value: (stats) => stats.co2_ppm,
    figures: plain("ppm"),
    note: grade([800, 1200], ["fresh", "lived in", "stuffy"]),
  },
  {
    id: "voc",
    label: "Volatile organics",
    thing: "voc",
    trendStep: 10,
    value: (stats) => stats.voc_ppb,
    figures: plain("ppb"),
    note: grade([220, 660], ["low", "raised", "high"]),
  },
];

export const CHIP_READINGS: readonly Reading[] = [
  { id: "uptime", label: "Awake for", value: (stats) => stats.uptime_seconds, figures: duration },
  {
    id: "visitors",
    label: "Visits",
    value: (stats) => stats.visitors,
    figures: plain(""),
    note: (_total, stats) => `${formatNumber(stats.daily_visitors)} today`,
  },
  {
    id: "cpu",
    label: "Processor",
    trendStep: 1,
    value: (stats) => stats.cpu_temp.celsius,
    figures: degrees,
  },
  {
    id: "memory",
    label: "Memory in use",
    trendStep: 3,
    value: (stats) => stats.memory.used_percent,
    figures: plain("%"),
    note: (_percent, stats) => count(stats.memory.used_bytes, "byte"),
  },
  {
    id: "signal",
    label: "Wi-Fi signal",
    trendStep: 4,
    value: (stats) => stats.rssi,
    figures: plain("dBm"),
    note: grade([-75, -60], ["weak", "good", "strong"]),
  },
  {
    id: "card",
    label: "On the card",
    value: (stats) => stats.sd_used_mb,
    figures: (megabytes) => [size(megabytes)],
    note: (_used, { sd_free_mb: free }) => (free === null ? "" : `${size(free).join(" ")} free`),
  },
];
