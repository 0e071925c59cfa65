import { datesOf } from "../../base/time/calendar.ts";
import { type DayLog, findDayLog, type LogKind, SENSOR_LOGS, THING_LOGS } from "./day-log.ts";
import { DAY_FIGURES, type Figures, SUMMARY_FIGURES, summarize, TIME } from "./day-summary.ts";
import { listMonths, MONTH_LENGTH, type Summaries } from "./summaries.ts";
import { channelPath, MONTH_DAYS, placeOfHours, readFigures, readRevisions } from "./summary-files.ts";

/** Reads one channel's days, from their summaries where it can. Generators yield "" to give way. */
export class ChannelReader {
  readonly summaries: Summaries;
  readonly id: string;
  readonly #kind: LogKind;
  #month = "";
  #path = "";
  #openDate = "";
  #wasComplete = false;
  #revisions: Figures | undefined;
  #days: Figures | undefined;

  constructor(summaries: Summaries, id: string) {
    this.summaries = summaries;
    this.id = id;
    this.#kind = summaries.format.columns.some((column) => column.id === id) ? SENSOR_LOGS : THING_LOGS;
  }

  /** The dates from `first` to `last`, but for the months without a log. */
  *dates(first: string, last: string): Generator<string, void> {
    const { core, months: listed } = this.summaries;
    const months = listed[this.#kind.name] ?? (yield* listMonths(core.storage.volume, this.#kind));
    for (let at = 0; at < months.length; at += MONTH_LENGTH) {
      const month = months.slice(at, at + MONTH_LENGTH);
      if (`${month}-31` < first || month > last) continue;
      for (const [, date] of datesOf(month)) if (date >= first && date <= last) yield date;
      yield "";
    }
  }

  findLog(date: string): DayLog | undefined {
    const { core, format } = this.summaries;
    return findDayLog(core.storage.volume, this.#kind, date, format);
  }

  /** A day's summary, if it has one. */
  *read(date: string, withHours: boolean): Generator<"", Figures | undefined> {
    const { core, isComplete, openDate } = this.summaries;
    const { volume } = core.storage;
    const month = date.slice(0, MONTH_LENGTH);
    const day = Number(date.slice(8)) - 1;
    if (month !== this.#month) {
      this.#month = month;
      this.#path = channelPath(this.#kind, month, this.id);
      this.#revisions = readRevisions(volume, this.#kind, month);
      this.#days = undefined;
      // Judged with the revisions in hand: a check that ends later would not show in them.
      this.#wasComplete = isComplete;
      this.#openDate = openDate;
    }
    const revision = this.#revisions?.[day];
    if (date === this.#openDate || (!revision && !this.#wasComplete)) {
      const found = this.findLog(date);
      if (!found) return undefined;
      if (found.revision !== revision) {
        yield "";
        return yield* summarize(volume, found, [this.id]);
      }
    }
    if (!revision) return undefined;
    this.#days ??= readFigures(volume, this.#path, 0, new Float64Array(MONTH_DAYS * DAY_FIGURES));
    const figures = this.#days.subarray(day * DAY_FIGURES, (day + 1) * DAY_FIGURES);
    // Otherwise the channel was not in that day's log.
    if (figures[TIME] !== revision) return undefined;
    if (!withHours) return figures;
    const summary = new Float64Array(SUMMARY_FIGURES);
    summary.set(figures);
    readFigures(volume, this.#path, placeOfHours(day), summary.subarray(DAY_FIGURES));
    yield "";
    return summary;
  }
}
