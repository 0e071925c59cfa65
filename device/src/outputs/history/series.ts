import type { Extreme } from "../../../common/history-api.ts";
import { roundTo } from "../../base/numbers.ts";
import { periodLabel } from "../../base/time/calendar.ts";
import { EARLIEST_PLAUSIBLE_MS } from "../../base/time/local-clock.ts";
import type { ChannelReader } from "./channel-reader.ts";
import { eachRow, RowReader } from "./day-log.ts";
import {
  COUNT,
  type Figures,
  figure,
  HIGH,
  HIGH_AT,
  HOUR_FIGURES,
  HOUR_SECONDS,
  hoursOf,
  LOW,
  LOW_AT,
  SUM,
  widen,
} from "./day-summary.ts";
import { secondsOf, stampOf, startOfStep } from "./moment.ts";
import { DAY_SECONDS, type SeriesQuery } from "./series-query.ts";

export const SERIES_COLUMNS = Object.freeze(["time", "avg", "min", "max", "samples"]);

/** Enough for a mean times its samples to give back a count, and for a flag's share of the time. */
const MEAN_DECIMALS = 3;

/** Gathers figures into points, and writes each as a row of CSV or JSON once the next begins. */
class Points {
  readonly #query: SeriesQuery;
  readonly #decimals: number;
  readonly #figures = new Float64Array(HOUR_FIGURES);
  /** A moment, a date or a period. */
  #time: number | string = "";
  #separator = "";

  constructor(query: SeriesQuery, decimals: number) {
    this.#query = query;
    this.#decimals = Math.max(MEAN_DECIMALS, decimals + 1);
  }

  /** Returns the point before, or "". */
  add(time: number | string, low: number, high: number, sum: number, count: number): string {
    const { after, until } = this.#query;
    if (typeof time === "number" && (secondsOf(time) <= after || secondsOf(time) > until)) return "";
    if (count === 0) return "";
    const row = time === this.#time ? "" : this.end();
    this.#time = time;
    widen(this.#figures, 0, low, high, sum, count);
    return row;
  }

  addFigures(time: number | string, from: Figures, at: number): string {
    const [low, high] = [figure(from, at + LOW), figure(from, at + HIGH)];
    return this.add(time, low, high, figure(from, at + SUM), figure(from, at + COUNT));
  }

  end(): string {
    const figures = this.#figures;
    const count = figure(figures, COUNT);
    if (count === 0) return "";
    const time = typeof this.#time === "number" ? stampOf(this.#time) : this.#time;
    const mean = roundTo(figure(figures, SUM) / count, this.#decimals);
    const cells = `${mean},${figures[LOW]},${figures[HIGH]},${count}`;
    const row = this.#query.isCsv ? `${time},${cells}\n` : `${this.#separator}["${time}",${cells}]`;
    this.#separator = ",";
    figures.fill(0);
    return row;
  }
}

/** A channel's points between `head` and `tail`. A step without samples has none. */
export function* seriesText(
  channel: ChannelReader,
  query: SeriesQuery,
  decimals: number,
  head: string,
  tail: string,
): Generator<string, void> {
  const { stepSeconds, period } = query;
  const points = new Points(query, decimals);
  yield head;
  for (const date of channel.dates(query.firstDate, query.lastDate)) {
    if (!date) yield "";
    else if (stepSeconds < HOUR_SECONDS) {
      const log = channel.findLog(date);
      if (!log) continue;
      const reader = new RowReader(log, [channel.id]);
      if (query.after * 1000 >= EARLIEST_PLAUSIBLE_MS)
        reader.skipsBefore = channel.summaries.core.time.stamp(query.after * 1000);
      for (const isRow of eachRow(channel.summaries.core.storage.volume, log, reader)) {
        const value = isRow ? figure(reader.values, 0) : Number.NaN;
        const row =
          !Number.isNaN(value) && points.add(startOfStep(reader.moment, stepSeconds), value, value, value, 1);
        if (row || !isRow) yield row || "";
      }
    } else {
      const summary = yield* channel.read(date, stepSeconds < DAY_SECONDS);
      if (!summary) continue;
      let rows = "";
      if (stepSeconds >= DAY_SECONDS)
        rows = points.addFigures(period ? periodLabel(period, date) : date, summary, 0);
      else for (const at of hoursOf(summary)) rows += points.addFigures(figure(summary, at), summary, at);
      if (rows) yield rows;
    }
  }
  yield points.end() + tail;
}

/** The lowest and the highest sample in the logs. A tie leaves the earlier one standing. */
export function* recordsText(channel: ChannelReader): Generator<string, void> {
  let lowest: Extreme | null = null;
  let highest: Extreme | null = null;
  for (const date of channel.dates("0", "9")) {
    const day = date ? yield* channel.read(date, false) : undefined;
    if (!date) yield "";
    if (!day?.[COUNT]) continue;
    if (!lowest || figure(day, LOW) < lowest.value)
      lowest = { value: figure(day, LOW), at: stampOf(figure(day, LOW_AT)) };
    if (!highest || figure(day, HIGH) > highest.value)
      highest = { value: figure(day, HIGH), at: stampOf(figure(day, HIGH_AT)) };
  }
  yield JSON.stringify({ lowest, highest });
}
