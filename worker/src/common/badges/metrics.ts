import { oneLine } from "../one-line.ts";
import { formatDuration } from "../time.ts";
import { type BadgeQuery, MAX_LABEL_CHARACTERS } from "./query.ts";
import type { SiteStatus, Thing } from "./status.ts";

const NO_DATA = "no data";
/** For a thing whose id is also the name of a built-in metric. */
const THING_PREFIX = /^thing:/;

/** Undefined when there is no reading. */
type Metric = (status: SiteStatus, unit: BadgeQuery["unit"]) => string | undefined;

function shown(value: number | null, format: (value: number) => string): string | undefined {
  return value === null ? undefined : format(value);
}

/** The stats give the part in use, in bytes and in percent. That fixes the rest to well within a kilobyte. */
function freeHeapBytes({ memory }: SiteStatus): number | null {
  return memory?.used_percent ? memory.used_bytes * (100 / memory.used_percent - 1) : null;
}

export const METRICS = {
  uptime: (status) => shown(status.uptime_seconds, (seconds) => `up ${formatDuration(seconds * 1000)}`),
  visits: (status) => shown(status.visitors, (count) => `${count} ${count === 1 ? "visit" : "visits"}`),
  temp: (status, unit) =>
    shown(
      status.temperature.celsius,
      (celsius) => `${Math.round(unit === "C" ? celsius : celsius * 1.8 + 32)}°${unit}`,
    ),
  humidity: (status) => shown(status.humidity_percent, (percent) => `${Math.round(percent)}% RH`),
  pressure: (status) => shown(status.pressure_hpa, (hpa) => `${Math.round(hpa)} hPa`),
  voc: (status) => shown(status.voc_ppb, (ppb) => `${Math.round(ppb)} ppb VOC`),
  co2: (status) => shown(status.co2_ppm, (ppm) => `${Math.round(ppm)} ppm CO₂`),
  heap: (status) => shown(freeHeapBytes(status), (bytes) => `${Math.round(bytes / 1024)} KiB free`),
  rssi: (status) => shown(status.rssi, (dbm) => `${Math.round(dbm)} dBm`),
  online: ({ state }) => `● ${state}`,
  // Cut rather than rounded, so that only a clean record reads 100%.
  availability: (status) =>
    shown(status.availability, (percent) => `${Math.floor(Math.round(percent * 1000) / 10) / 100}% uptime`),
} satisfies Record<string, Metric>;

function isBuiltIn(metric: string): metric is keyof typeof METRICS {
  return Object.hasOwn(METRICS, metric);
}

function thingText({ value, unit, label }: Thing): string | undefined {
  if (typeof value === "number") {
    const amount = `${Math.round(value * 100) / 100}${unit ? ` ${unit}` : ""}`;
    return label ? `${amount} (${label})` : amount;
  }
  if (typeof value === "boolean") return label || (value ? "on" : "off");
  return label || (typeof value === "string" ? value : undefined);
}

/** The id of the thing asked for, if the chip may have it though its stats do not. */
export function omittedThing({ metric }: BadgeQuery, status: SiteStatus): string | undefined {
  const id = metric.replace(THING_PREFIX, "");
  if (status.state !== "live" || !status.things_omitted || isBuiltIn(metric)) return undefined;
  return /^[\w-]+$/.test(id) && !status.things.some((thing) => thing.id === id) ? id : undefined;
}

/** The two halves of a badge. The state is always in the words too, never in the colour alone. */
export function badgeText(query: BadgeQuery, status: SiteStatus): { label: string; message: string } {
  const { metric, unit } = query;
  const { state } = status;
  const thingId = metric.replace(THING_PREFIX, "");
  const thing = isBuiltIn(metric) ? undefined : status.things.find(({ id }) => id === thingId);
  const label = query.label ?? oneLine(thing?.name ?? status.title, MAX_LABEL_CHARACTERS);
  const reading = isBuiltIn(metric) ? METRICS[metric](status, unit) : thing && thingText(thing);
  const value = reading && oneLine(reading, MAX_LABEL_CHARACTERS);
  if (state === "live") return { label, message: value || NO_DATA };
  // The availability is the relay's own figure, and still true while the chip is away.
  const isWorthShowing = metric === "availability" || (state === "stale" && metric !== "online");
  return { label, message: value && isWorthShowing ? `${value} (${state})` : state };
}
