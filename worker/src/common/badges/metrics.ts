import { oneLine } from "../one-line.ts";
import { formatDuration } from "../time.ts";
import { type BadgeQuery, MAX_LABEL_CHARACTERS } from "./query.ts";
import type { SiteStatus, Thing } from "./status.ts";

const NO_DATA = "no data";
/** For a thing whose id is also the name of a built-in metric. */
const THING_PREFIX = /^thing:/;

/** Undefined when there is no reading. */
type Metric = (status: SiteStatus) => string | undefined;

function shown(value: number | null, format: (value: number) => string): string | undefined {
  return value === null ? undefined : format(value);
}

const METRICS: Readonly<Record<string, Metric>> = {
  uptime: (status) => shown(status.uptime_seconds, (seconds) => `up ${formatDuration(seconds * 1000)}`),
  visits: (status) => shown(status.visitors, (count) => `${count} ${count === 1 ? "visit" : "visits"}`),
  rssi: (status) => shown(status.rssi, (level) => `${Math.round(level)} dBm`),
  // The stats give the part in use, in bytes and in percent. That fixes the rest to well within a kilobyte.
  heap: ({ memory }) =>
    memory?.used_percent
      ? `${Math.round((memory.used_bytes * (100 / memory.used_percent - 1)) / 1024)} KiB free`
      : undefined,
  online: ({ state }) => `● ${state}`,
  // Cut rather than rounded, so that only a clean record reads 100%.
  availability: (status) =>
    shown(status.availability, (percent) => `${Math.floor(Math.round(percent * 1000) / 10) / 100}% uptime`),
};

function isBuiltIn(metric: string, { air }: SiteStatus): boolean {
  return Object.hasOwn(METRICS, metric) || air.some(({ id }) => id === metric);
}

/** A built-in metric's words. */
export function metricText(
  metric: string,
  status: SiteStatus,
  scale: BadgeQuery["unit"],
): string | undefined {
  const reading = status.air.find(({ id }) => id === metric);
  if (!reading) return METRICS[metric]?.(status);
  const { value, unit, badgeUnit = ` ${unit}` } = reading;
  if (unit !== "°C") return shown(value, (amount) => Math.round(amount) + badgeUnit);
  return shown(value, (celsius) => `${Math.round(scale === "C" ? celsius : celsius * 1.8 + 32)}°${scale}`);
}

function thingText({ value, unit, label }: Thing): string | undefined {
  if (typeof value === "number") {
    const amount = `${Math.round(value * 100) / 100}${unit ? ` ${unit}` : ""}`;
    return label ? `${amount} (${label})` : amount;
  }
  if (typeof value === "boolean") return label || (value ? "on" : "off");
  return label || (typeof value === "string" ? value : undefined);
}

/** The id asked for, if the chip may have it though its stats do not: a part, or a thing that did not fit. */
export function omittedThing({ metric }: BadgeQuery, status: SiteStatus): string | undefined {
  const [id, thingId, part] = /^([\w-]+)(\.[\w-]+)?$/.exec(metric.replace(THING_PREFIX, "")) ?? [];
  if (status.state !== "live" || isBuiltIn(metric, status) || status.things.some((thing) => thing.id === id))
    return undefined;
  return status.things_omitted || (part && status.things.some((thing) => thing.id === thingId))
    ? id
    : undefined;
}

/** The two halves of a badge. The state is always in the words too, never in the colour alone. */
export function badgeText(query: BadgeQuery, status: SiteStatus): { label: string; message: string } {
  const { metric, unit } = query;
  const { state } = status;
  const thingId = metric.replace(THING_PREFIX, "");
  const thing = isBuiltIn(metric, status) ? undefined : status.things.find(({ id }) => id === thingId);
  const label = query.label ?? oneLine(thing?.name ?? status.title, MAX_LABEL_CHARACTERS);
  const reading = isBuiltIn(metric, status) ? metricText(metric, status, unit) : thing && thingText(thing);
  const value = reading && oneLine(reading, MAX_LABEL_CHARACTERS);
  if (state === "live") return { label, message: value || NO_DATA };
  // The availability is the relay's own figure, and still true while the chip is away.
  const isWorthShowing = metric === "availability" || (state === "stale" && metric !== "online");
  return { label, message: value && isWorthShowing ? `${value} (${state})` : state };
}
