import * as v from "valibot";
import type { UptimeDay } from "#shared/uptime";
import { DAY_MS } from "../../common/time.ts";

const RECORD_DAYS = 90;

/** An outage. It is maintenance from its start to `plannedEnd`, and downtime from there to its end. */
export type Span = { readonly start: number; readonly plannedEnd: number; readonly end: number };

/** Totals by days since 1970, for the days that had an outage. */
export const TallySchema = v.map(
  v.number(),
  v.object({ downMs: v.number(), plannedMs: v.number(), outages: v.number() }),
);
export type Tally = v.InferOutput<typeof TallySchema>;

const CLEAN_DAY = { downMs: 0, plannedMs: 0, outages: 0 };

/** The start of the oldest day on record. */
export function recordStart(now: number): number {
  return (Math.floor(now / DAY_MS) - RECORD_DAYS + 1) * DAY_MS;
}

function overlapMs(from: number, to: number, day: number): number {
  return Math.max(0, Math.min(to, (day + 1) * DAY_MS) - Math.max(from, day * DAY_MS));
}

/** A new tally with the outage shared among its days, and without the days that are too old by its end. */
export function addOutage(tally: Tally, { start, plannedEnd, end }: Span): Tally {
  const firstDay = recordStart(end) / DAY_MS;
  const sum = new Map([...tally].filter(([day]) => day >= firstDay));
  for (let day = Math.max(firstDay, Math.floor(start / DAY_MS)); day * DAY_MS < end; day++) {
    const before = sum.get(day) ?? CLEAN_DAY;
    const downMs = overlapMs(plannedEnd, end, day);
    sum.set(day, {
      downMs: before.downMs + downMs,
      plannedMs: before.plannedMs + overlapMs(start, plannedEnd, day),
      outages: before.outages + Math.sign(downMs),
    });
  }
  return sum;
}

/** Rounded down to three decimals, so that only a clean record reads 100. */
function percentUp(downMs: number, watchedMs: number): number {
  return downMs === 0 ? 100 : Math.max(0, Math.floor(((watchedMs - downMs) * 100_000) / watchedMs) / 1000);
}

export const toSeconds = (ms: number): number => Math.ceil(ms / 1000);

/** The days on record and their availability as a whole. `since` is when the chip first linked. */
export function summarize(
  tally: Tally,
  since: number | undefined,
  now: number,
): { availability: number | null; days: UptimeDay[] } {
  const start = recordStart(now);
  let totalDownMs = 0;
  const days = Array.from({ length: RECORD_DAYS }, (_, index): UptimeDay => {
    const day = start / DAY_MS + index;
    const { downMs, plannedMs, outages } = tally.get(day) ?? CLEAN_DAY;
    const isWatched = since !== undefined && since < (day + 1) * DAY_MS;
    totalDownMs += downMs;
    return {
      date: new Date(day * DAY_MS).toISOString().slice(0, 10),
      availability: isWatched ? percentUp(downMs, overlapMs(since, now, day)) : null,
      down_s: toSeconds(downMs),
      maintenance_s: toSeconds(plannedMs),
      outages,
    };
  });
  return {
    availability: since === undefined ? null : percentUp(totalDownMs, now - Math.max(since, start)),
    days,
  };
}
