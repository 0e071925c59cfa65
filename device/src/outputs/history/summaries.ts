import { BackgroundJob } from "../../base/background-job.ts";
import type { Core } from "../../base/core.ts";
import { isCardFull } from "../../base/storage/files.ts";
import { datesOf, isDate } from "../../base/time/calendar.ts";
import type { ReadableVolume } from "../../board.ts";
import { eachEntry } from "./dated-files.ts";
import { type DayLog, findDayLog, type LogKind, listChannels, SENSOR_LOGS, THING_LOGS } from "./day-log.ts";
import { DAY_FIGURES, SUMMARY_FIGURES, summarize } from "./day-summary.ts";
import type { HistoryFormat } from "./format.ts";
import { channelPath, placeOfHours, readRevisions, revisionsPath, writeFigures } from "./summary-files.ts";

type SummariesCore = Pick<Core, "log" | "storage" | "time" | "timers">;

/** Each takes a kilobyte while a log is read. */
const CHANNELS_A_PASS = 6;
const ENTRIES_A_TURN = 32;
export const MONTH_LENGTH = "2026-04".length;

/** A list of months is one string, oldest first, which takes one slot however long the site has run. */
function withMonth(months: string, month: string): string {
  let at = 0;
  while (at < months.length && months.slice(at, at + MONTH_LENGTH) < month) at += MONTH_LENGTH;
  return months.startsWith(month, at) ? months : months.slice(0, at) + month + months.slice(at);
}

/** Returns the months that have a log. It yields only to give way. */
export function* listMonths(volume: ReadableVolume, kind: LogKind): Generator<"", string> {
  let months = "";
  let month = "";
  let seen = 0;
  for (const [, name] of eachEntry(volume, kind.root)) {
    if (++seen % ENTRIES_A_TURN === 0) yield "";
    const isNew =
      name.slice(0, MONTH_LENGTH) !== month && kind.endings.includes(name.slice(10).toLowerCase());
    if (!isNew || !isDate(name.slice(0, 10))) continue;
    month = name.slice(0, MONTH_LENGTH);
    months = withMonth(months, month);
  }
  return months;
}

/**
 * Keeps a summary of each closed day on the card, in the background. Summaries are a cache: for a day that has none
 * yet, or where there is no room for them, readers ask the log.
 */
export class Summaries {
  readonly core: SummariesCore;
  readonly format: HistoryFormat;
  /** By a kind's name, the months that have a log, once they have been listed. */
  months: Record<string, string> = {};
  /** Whether every closed day that has a log has its summary. */
  isComplete = false;
  /** The date whose logs still grow. */
  openDate = "";
  readonly #job: BackgroundJob;

  constructor(core: SummariesCore, format: HistoryFormat) {
    this.core = core;
    this.format = format;
    this.#job = new BackgroundJob(core, "history");
  }

  /** For when any log may have changed. */
  checkAll(): void {
    this.openDate = this.core.time.today() ?? "";
    this.months = {};
    this.#check(undefined);
  }

  /** Call it before a row is added. */
  open(date: string): void {
    const closed = this.openDate.slice(0, MONTH_LENGTH);
    if (date === this.openDate) return;
    this.openDate = date;
    for (const [name, months] of Object.entries(this.months))
      this.months[name] = withMonth(months, date.slice(0, MONTH_LENGTH));
    this.#check(this.isComplete ? closed : undefined);
  }

  /** Checks one month, or all. */
  #check(month: string | undefined): void {
    this.isComplete = false;
    if (this.core.storage.onCard) this.#job.start(() => this.#update(month));
  }

  *#update(month: string | undefined): Generator<"", void> {
    const kinds = [SENSOR_LOGS, THING_LOGS];
    for (const kind of kinds) {
      const months = this.months[kind.name] ?? (yield* listMonths(this.core.storage.volume, kind));
      this.months[kind.name] = withMonth(months, this.openDate.slice(0, MONTH_LENGTH));
    }
    try {
      for (const kind of kinds) {
        const due = month ?? this.months[kind.name] ?? "";
        // Charts ask for the newest first.
        for (let end = due.length; end > 0; end -= MONTH_LENGTH)
          yield* this.#updateMonth(kind, due.slice(end - MONTH_LENGTH, end));
      }
      this.isComplete = true;
    } catch (error) {
      if (!isCardFull(error)) throw error;
    }
  }

  *#updateMonth(kind: LogKind, month: string): Generator<"", void> {
    const { volume } = this.core.storage;
    const path = revisionsPath(kind, month);
    const revisions = readRevisions(volume, kind, month);
    for (const [day, date] of datesOf(month)) {
      const log = findDayLog(volume, kind, date, this.format);
      if (date !== this.openDate && revisions[day] !== (log?.revision ?? 0)) {
        // The revision goes last, so a power cut leaves a day that is made again.
        if (revisions[day]) writeFigures(volume, path, day, Float64Array.of(0));
        if (log) {
          yield* this.#store(kind, month, day, log);
          writeFigures(volume, path, day, Float64Array.of(log.revision));
        }
      }
      yield "";
    }
  }

  *#store(kind: LogKind, month: string, day: number, log: DayLog): Generator<"", void> {
    const { volume } = this.core.storage;
    const ids = yield* listChannels(volume, log);
    const onBadRow = (lineNumber: number, problem: string): void =>
      this.core.log.write("import", `${log.path} line ${lineNumber}: ${problem}`);
    for (let first = 0; first < ids.length; first += CHANNELS_A_PASS) {
      const group = ids.slice(first, first + CHANNELS_A_PASS);
      const table = yield* summarize(volume, log, group, first === 0 ? onBadRow : undefined);
      for (const [index, id] of group.entries()) {
        const path = channelPath(kind, month, id);
        const summary = table.subarray(index * SUMMARY_FIGURES, (index + 1) * SUMMARY_FIGURES);
        writeFigures(volume, path, placeOfHours(day), summary.subarray(DAY_FIGURES));
        writeFigures(volume, path, day * DAY_FIGURES, summary.subarray(0, DAY_FIGURES));
        yield "";
      }
    }
  }
}
