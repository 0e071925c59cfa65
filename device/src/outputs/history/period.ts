import { isRecord } from "#shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import { roundTo } from "../../base/numbers.ts";
import type { HistoryFormat, ReadBuiltIn } from "./format.ts";

/** Each quantity has its own count, as one sensor can be absent while the other is not. */
export type Spread = readonly [min: number, max: number, sum: number, count: number];

type Totals = {
  label: string;
  visitors: number;
  guestbook: number;
  samples: number;
  /** Seconds since 1970, or 0 when it is not known. */
  started: number;
};

/** A week, a month or a year, as it is stored. Each quantity's key has a `Spread`, and any other a highest value. */
export type Period = Totals & Record<string, unknown>;

export function emptyPeriod(label: string, started = 0): Period {
  return { label, visitors: 0, guestbook: 0, samples: 0, started };
}

function isSpread(value: unknown): value is Spread {
  return Array.isArray(value) && value.length === 4 && value.every(Number.isFinite) && value[3] > 0;
}

export function isPeriod(value: unknown): value is Period {
  return (
    isRecord(value) &&
    typeof value.label === "string" &&
    [value.visitors, value.guestbook, value.samples, value.started].every(isCount) &&
    Object.values(value).every((field) => typeof field !== "object" || isSpread(field))
  );
}

function widen(period: Period, name: string, more: unknown): void {
  const known = period[name];
  if (typeof more === "number") period[name] = Math.max(typeof known === "number" ? known : more, more);
  if (!isSpread(more)) return;
  period[name] = isSpread(known)
    ? [
        Math.min(known[0], more[0]),
        Math.max(known[1], more[1]),
        roundTo(known[2] + more[2], 2),
        known[3] + more[3],
      ]
    : more;
}

export function addSample(period: Period, format: HistoryFormat, read: ReadBuiltIn, requests: number): void {
  period.samples++;
  widen(period, format.peakVisitsKey, requests);
  for (const { id, key } of format.quantities) {
    const reading = read(id);
    if (reading === null) continue;
    const value = roundTo(reading, 2);
    widen(period, key, [value, value, value, 1]);
  }
}

export function sumPeriods(earlier: Period | undefined, later: Period | undefined): Period | undefined {
  if (!earlier || !later) return earlier ?? later;
  const sum = { ...earlier };
  for (const name of Object.keys(later)) widen(sum, name, later[name]);
  for (const name of ["visitors", "guestbook", "samples"] as const) sum[name] = earlier[name] + later[name];
  sum.started = earlier.started || later.started;
  return sum;
}

/** As it is served: a quantity is `{min, max, avg}`. */
export function reportPeriod(period: Period, format: HistoryFormat): Period {
  const report: Period = { ...period, [format.peakVisitsKey]: period[format.peakVisitsKey] ?? 0 };
  for (const { key, round } of format.quantities) {
    const spread = period[key];
    if (isSpread(spread))
      report[key] = { min: round(spread[0]), max: round(spread[1]), avg: round(spread[2] / spread[3]) };
  }
  return report;
}
