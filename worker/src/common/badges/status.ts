import * as v from "valibot";
import { type AirReading, airReadings } from "#shared/helloesp-names";
import { SILENCE_TIMEOUT_MS } from "#shared/limits";
import type { LatestStats } from "../live/events.ts";

/** `unknown` is for when the relay itself cannot be asked. */
export type SiteState = "live" | "stale" | "offline" | "maintenance" | "unknown";

/** White text on each has a contrast of at least 4.5 to 1. */
export const STATE_COLORS: Readonly<Record<SiteState, string>> = {
  live: "#0b7d44",
  stale: "#666666",
  offline: "#b02030",
  maintenance: "#a35a00",
  unknown: "#666666",
};

const ReadingSchema = v.fallback(v.nullable(v.number()), null);
const TextSchema = v.fallback(v.nullable(v.string()), null);
export const ThingSchema = v.object({
  id: v.string(),
  name: v.string(),
  value: v.optional(v.unknown()),
  unit: TextSchema,
  label: TextSchema,
});

/** Whatever is missing or malformed in the chip's stats reads as absent. */
const ReadingsSchema = v.object({
  uptime_seconds: ReadingSchema,
  visitors: ReadingSchema,
  countries: ReadingSchema,
  rssi: ReadingSchema,
  memory: v.fallback(v.nullable(v.object({ used_bytes: v.number(), used_percent: v.number() })), null),
  things: v.fallback(v.array(ThingSchema), []),
  things_omitted: ReadingSchema,
});

export type Thing = v.InferOutput<typeof ThingSchema>;

/** All that a badge can show. */
export interface SiteStatus extends v.InferOutput<typeof ReadingsSchema> {
  readonly air: readonly AirReading[];
  readonly title: string;
  readonly state: SiteState;
  readonly availability: number | null;
}

export function siteState(
  isUp: boolean,
  isInMaintenance: boolean,
  stats: LatestStats | undefined,
): SiteState {
  if (isInMaintenance) return "maintenance";
  if (!isUp) return "offline";
  return stats && stats.age_ms <= SILENCE_TIMEOUT_MS ? "live" : "stale";
}

export function siteStatus(
  known: Pick<SiteStatus, "title" | "state" | "availability">,
  stats: object = {},
): SiteStatus {
  return { ...v.parse(ReadingsSchema, stats), air: airReadings(stats), ...known };
}
