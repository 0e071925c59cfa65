import { type AirReading, airReadings } from "#shared/helloesp-names";
import type { ServedStats } from "#shared/stats";
import { ABSENT, count, formatDate, formatNumber } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";

/** A number and its unit. */
export type Figure = readonly [number: string, unit: string];

/** What one pad of the board shows. */
export interface Row {
  readonly id: string;
  readonly name: string;
  /** Without any, there is no reading. */
  readonly figures: readonly Figure[];
  readonly note?: string | undefined;
  /** What the arrow follows, and the least change that counts. */
  readonly trend?: readonly [value: number | null, step: number] | undefined;
  readonly isDegraded?: boolean;
}

/** `words` has one for under each limit, and a last. */
type Presentation = readonly [trendStep: number, limits?: readonly number[], words?: readonly string[]];

/** By a channel's class. */
const PRESENTATIONS: Readonly<Record<string, Presentation>> = {
  temperature: [0.2],
  humidity: [1, [30, 60], ["dry", "comfortable", "humid"]],
  pressure: [0.3],
  carbon_dioxide: [25, [800, 1200], ["fresh", "lived in", "stuffy"]],
  volatile_organic_compounds_parts: [10, [220, 660], ["low", "raised", "high"]],
  signal_strength: [4, [-75, -60], ["weak", "good", "strong"]],
  chip_temperature: [1],
  memory: [3],
};

const METRES_PER_FOOT = 0.3048;

type Measure = Pick<AirReading, "id" | "name" | "value" | "unit" | "decimals" | "class"> & Partial<Row>;

function measured(measure: Measure, scale: Scale): Row {
  const { value, decimals } = measure;
  const [step, limits = [], words = []] = PRESENTATIONS[measure.class] ?? [];
  const trend = step ? ([value, step] as const) : undefined;
  if (value === null) return { ...measure, figures: [], trend };
  const [shown, unit] = inScale(value, measure.unit, scale);
  const note = words[limits.filter((limit) => value >= limit).length];
  return { note, ...measure, figures: [[formatNumber(shown, decimals), unit]], trend };
}

function plain(id: string, name: string, value: number | string, note?: string): Row {
  return { id, name, note, figures: [[typeof value === "number" ? formatNumber(value) : value, ""]] };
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

function altitude(feet: number | null, scale: Scale): string {
  if (feet === null) return "";
  return `as at ${scale === "F" ? `${formatNumber(feet)} ft` : `${formatNumber(feet * METRES_PER_FOOT)} m`}`;
}

/** The readings that have a sensor. */
export function roomRows(stats: ServedStats, scale: Scale): Row[] {
  const height = { note: altitude(stats.altitude_ft, scale) };
  return airReadings(stats)
    .filter((reading) => reading.isFitted)
    .map((reading) => measured({ ...reading, ...(reading.class === "pressure" && height) }, scale));
}

/** For the pads that no sensor takes. */
export function siteRows(stats: ServedStats): Row[] {
  const { clients, timestamp } = stats;
  return [
    plain("countries", "Countries", stats.countries),
    plain("notes", "Guestbook notes", stats.guestbook_approved),
    plain("today", "Visits today", stats.daily_visitors),
    clients === undefined ? plain("route", "Reached by", "LAN") : plain("viewers", "Watching now", clients),
    plain("time", "Time here", timestamp.slice(11, 16) || ABSENT),
    plain("date", "Date here", formatDate(timestamp, { day: "numeric", month: "short" }) || ABSENT),
  ];
}

export function chipRows(stats: ServedStats, scale: Scale): Row[] {
  const { memory, sd_used_mb: used, sd_free_mb: free } = stats;
  const measure = (id: string, name: string, value: number | null, unit: string, sort: string): Row =>
    measured({ id, name, value, unit, decimals: unit === "°C" ? 1 : 0, class: sort }, scale);
  return [
    { id: "uptime", name: "Awake for", figures: duration(stats.uptime_seconds) },
    plain("visitors", "Visits", stats.visitors, `${formatNumber(stats.daily_visitors)} today`),
    measure("cpu", "Processor", stats.cpu_temp.celsius, "°C", "chip_temperature"),
    {
      ...measure("memory", "Memory in use", memory.used_percent, "%", "memory"),
      note: count(memory.used_bytes, "byte"),
    },
    measure("signal", "Wi-Fi signal", stats.rssi, "dBm", "signal_strength"),
    used === null || free === null
      ? plain("card", "Card", "None")
      : { id: "card", name: "On the card", figures: [size(used)], note: `${size(free).join(" ")} free` },
  ];
}
