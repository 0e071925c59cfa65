import { isRecord } from "@chipsite/shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import { roundTo } from "../../base/numbers.ts";
import type { HistoryFormat, ReadBuiltIn } from "./format.ts";

/** Each quantity has its own count, as one sensor can be absent while the other is not. */
export type Spread = readonly [min: number, max: number, sum: number, count: number];

type Totals = {
  label: string;
  visitors: number;
  guestbook: number;
  peak_reqs: number;
  samples: number;
  /** Seconds since 1970, or 0 when it is not known. */
  started: number;
  /** Only from HelloESP. */
  energy_wh?: number;
};

/** A week, a month or a year, as it is stored. Under each quantity's key is a `Spread`. */
export type Period = Totals & Record<string, unknown>;

export function emptyPeriod(label: string, started = 0): Period {
  return { label, visitors: 0, guestbook: 0, peak_reqs: 0, samples: 0, started };
}

function isSpread(value: unknown): value is Spread {
  return Array.isArray(value) && value.length === 4 && value.every(Number.isFinite) && value[3] > 0;
}

export function isPeriod(value: unknown): value is Period {
  return (
    isRecord(value) &&
    typeof value.label === "string" &&
    [value.visitors, value.guestbook, value.peak_reqs, value.samples, value.started].every(isCount) &&
    Object.values(value).every((field) => typeof field !== "object" || isSpread(field))
  );
}

function widen(period: Period, name: string, more: unknown): void {
  if (!isSpread(more)) return;
  const known = period[name];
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
  period.peak_reqs = Math.max(period.peak_reqs, requests);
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
  sum.visitors += later.visitors;
  sum.guestbook += later.guestbook;
  sum.samples += later.samples;
  sum.peak_reqs = Math.max(earlier.peak_reqs, later.peak_reqs);
  sum.started = earlier.started || later.started;
  for (const name of Object.keys(later)) widen(sum, name, later[name]);
  return sum;
}

/** As it is served: a quantity is `{min, max, avg}`. */
export function reportPeriod(period: Period, format: HistoryFormat): Period {
  const { label, visitors, guestbook, peak_reqs, samples, started, energy_wh } = period;
  const report: Period = { label, visitors, guestbook, peak_reqs, samples, started };
  for (const { key, round } of format.quantities) {
    const spread = period[key];
    if (isSpread(spread))
      report[key] = { min: round(spread[0]), max: round(spread[1]), avg: round(spread[2] / spread[3]) };
  }
  if (energy_wh !== undefined) report.energy_wh = energy_wh;
  return report;
}
