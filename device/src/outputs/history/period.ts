import { isRecord } from "@chipsite/shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import { roundTo } from "../../base/numbers.ts";
import type { Readings } from "../../things/readings.ts";

/** Each quantity has its own count, as one sensor can be absent while the other is not. */
export type Spread = readonly [min: number, max: number, sum: number, count: number];

export type Quantity = "temp_c" | "humidity" | "co2_ppm" | "voc_ppb";

export const QUANTITIES: readonly Quantity[] = Object.freeze(["temp_c", "humidity", "co2_ppm", "voc_ppb"]);

interface Totals {
  label: string;
  visitors: number;
  guestbook: number;
  peak_reqs: number;
  samples: number;
  /** Seconds since 1970, or 0 when it is not known. */
  started: number;
  /** Only from HelloESP. */
  energy_wh?: number;
}

/** A week, a month or a year, as it is stored. */
export type Period = Totals & { [Name in Quantity]?: Spread };

/** The same, as it is served. */
export type PeriodReport = Totals & { [Name in Quantity]?: { min: number; max: number; avg: number } };

export function emptyPeriod(label: string, started = 0): Period {
  return { label, visitors: 0, guestbook: 0, peak_reqs: 0, samples: 0, started };
}

function isSpread(value: unknown): boolean {
  return Array.isArray(value) && value.length === 4 && value.every(Number.isFinite) && value[3] > 0;
}

export function isPeriod(value: unknown): value is Period {
  return (
    isRecord(value) &&
    typeof value.label === "string" &&
    [value.visitors, value.guestbook, value.peak_reqs, value.samples, value.started].every(isCount) &&
    QUANTITIES.every((name) => value[name] === undefined || isSpread(value[name]))
  );
}

function widen(period: Period, name: Quantity, more: Spread | undefined): void {
  if (!more) return;
  const known = period[name];
  period[name] = known
    ? [
        Math.min(known[0], more[0]),
        Math.max(known[1], more[1]),
        roundTo(known[2] + more[2], 2),
        known[3] + more[3],
      ]
    : more;
}

function addReading(period: Period, name: Quantity, reading: number | null): void {
  if (reading === null) return;
  const value = roundTo(reading, 2);
  widen(period, name, [value, value, value, 1]);
}

export function addSample(period: Period, readings: Readings, requests: number): void {
  period.samples++;
  period.peak_reqs = Math.max(period.peak_reqs, requests);
  addReading(period, "temp_c", readings.temperatureC);
  addReading(period, "humidity", readings.humidityPercent);
  addReading(period, "co2_ppm", readings.co2Ppm);
  addReading(period, "voc_ppb", readings.vocPpb);
}

export function sumPeriods(earlier: Period | undefined, later: Period | undefined): Period | undefined {
  if (!earlier || !later) return earlier ?? later;
  const sum = { ...earlier };
  sum.visitors += later.visitors;
  sum.guestbook += later.guestbook;
  sum.samples += later.samples;
  sum.peak_reqs = Math.max(earlier.peak_reqs, later.peak_reqs);
  sum.started = earlier.started || later.started;
  for (const name of QUANTITIES) widen(sum, name, later[name]);
  return sum;
}

function shown(name: Quantity, value: number): number {
  if (name === "temp_c") return roundTo(value, 2);
  return name === "humidity" ? roundTo(value, 1) : Math.floor(value);
}

export function reportPeriod(period: Period): PeriodReport {
  const { label, visitors, guestbook, peak_reqs, samples, started, energy_wh } = period;
  const report: PeriodReport = { label, visitors, guestbook, peak_reqs, samples, started };
  for (const name of QUANTITIES) {
    const spread = period[name];
    if (!spread) continue;
    const avg = shown(name, spread[2] / spread[3]);
    report[name] = { min: shown(name, spread[0]), max: shown(name, spread[1]), avg };
  }
  if (energy_wh !== undefined) report.energy_wh = energy_wh;
  return report;
}
