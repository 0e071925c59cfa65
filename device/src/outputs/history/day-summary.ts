import type { ReadableVolume } from "../../board.ts";
import { type BadRowListener, type DayLog, eachRow, RowReader } from "./day-log.ts";
import { startOfStep } from "./moment.ts";

/** Numbers in this order sum up some samples. A day has its log's revision for a time, and two more. */
export type Figures = Float64Array;
export const TIME = 0;
export const LOW = 1;
export const HIGH = 2;
export const SUM = 3;
export const COUNT = 4;
export const LOW_AT = 5;
export const HIGH_AT = 6;
export const HOUR_FIGURES = 5;
export const DAY_FIGURES = 7;

export const HOUR_SECONDS = 3600;
/** A day has up to 25. Any more, after a change of time zone, count for the day alone. */
const MAX_HOURS = 26;
/** One channel's day, then its hours. */
export const SUMMARY_FIGURES = DAY_FIGURES + MAX_HOURS * HOUR_FIGURES;

export function figure(figures: Figures, index: number): number {
  return figures[index] ?? 0;
}

/** Adds to the figures that start at `at`. */
export function widen(
  into: Figures,
  at: number,
  low: number,
  high: number,
  sum: number,
  count: number,
): void {
  const known = figure(into, at + COUNT);
  if (known === 0 || low < figure(into, at + LOW)) into[at + LOW] = low;
  if (known === 0 || high > figure(into, at + HIGH)) into[at + HIGH] = high;
  into[at + SUM] = figure(into, at + SUM) + sum;
  into[at + COUNT] = known + count;
}

/** Where each hour of a summary starts, oldest first. The hour that repeats in autumn is two. */
export function hoursOf(summary: Figures): number[] {
  const places: number[] = [];
  for (let at = DAY_FIGURES; at < SUMMARY_FIGURES && summary[at]; at += HOUR_FIGURES) places.push(at);
  return places.sort((one, other) => figure(summary, one) - figure(summary, other));
}

function addSample(table: Figures, day: number, hour: number, moment: number, value: number): void {
  const isFirst = table[day + COUNT] === 0;
  if (isFirst || value < figure(table, day + LOW)) table[day + LOW_AT] = moment;
  if (isFirst || value > figure(table, day + HIGH)) table[day + HIGH_AT] = moment;
  widen(table, day, value, value, value, 1);
  if (hour < SUMMARY_FIGURES) widen(table, day + hour, value, value, value, 1);
}

/** Returns a summary for each of `ids`, one after another. It yields only to give way. */
export function* summarize(
  volume: ReadableVolume,
  log: DayLog,
  ids: readonly string[],
  onBadRow?: BadRowListener,
): Generator<"", Figures> {
  const table = new Float64Array(ids.length * SUMMARY_FIGURES);
  const reader = new RowReader(log, ids);
  let hour = DAY_FIGURES;
  for (const isRow of eachRow(volume, log, reader, onBadRow)) {
    if (!isRow) {
      yield "";
      continue;
    }
    const start = startOfStep(reader.moment, HOUR_SECONDS);
    if (table[hour] !== start) hour = DAY_FIGURES;
    while (hour < SUMMARY_FIGURES && table[hour] && table[hour] !== start) hour += HOUR_FIGURES;
    for (let index = 0; index < ids.length; index++) {
      const day = index * SUMMARY_FIGURES;
      const value = figure(reader.values, index);
      table[day + TIME] = log.revision;
      if (hour < SUMMARY_FIGURES) table[day + hour] = start;
      if (!Number.isNaN(value)) addSample(table, day, hour, reader.moment, value);
    }
  }
  return table;
}
