import { HttpError } from "../../../common/errors.ts";
import {
  addDays,
  daysBetween,
  daysSinceMonday,
  isDate,
  PERIOD_KINDS,
  type PeriodKind,
  periodLabel,
} from "../../base/time/calendar.ts";
import type { LocalClock } from "../../base/time/local-clock.ts";
import { parameter } from "../../net/http/input.ts";
import { HOUR_SECONDS } from "./day-summary.ts";

export const SERIES_PARAMETERS = Object.freeze(["range", "from", "to", "step", "format"]);

export const DAY_SECONDS = 86_400;
const SAMPLE_SECONDS = 300;
const SPANS: Readonly<Record<string, number>> = Object.freeze({
  hour: HOUR_SECONDS,
  day: DAY_SECONDS,
  week: 7 * DAY_SECONDS,
  month: 30 * DAY_SECONDS,
  year: 365 * DAY_SECONDS,
});
const DURATION = /^([1-9]\d{0,4})([mhdwy])$/;

/** The longest range for steps below an hour, which read whole logs; for hours; and for the rest. */
const MAX_DAYS_IN_MINUTES = 7;
const MAX_DAYS_IN_HOURS = 92;
const MAX_DAYS = 3660;

export interface SeriesQuery {
  readonly firstDate: string;
  readonly lastDate: string;
  /** Steps below a day lie after `after` and not after `until`, in seconds since 1970. */
  readonly after: number;
  readonly until: number;
  readonly stepSeconds: number;
  /** For steps that are calendar weeks, months or years. */
  readonly period: PeriodKind | undefined;
  readonly isCsv: boolean;
}

function refuse(message: string): never {
  throw new HttpError(400, message);
}

/** NaN unless it is such as `week` or `36h`. */
function secondsIn(text: string): number {
  if (Object.hasOwn(SPANS, text)) return SPANS[text] as number;
  const [, count, unit = ""] = DURATION.exec(text) ?? [];
  const name = Object.keys(SPANS).find((span) => span[0] === unit) ?? "";
  return Number(count) * (unit === "m" ? 60 : (SPANS[name] ?? 0));
}

function parseStep(text: string | undefined, days: number): [seconds: number, period?: PeriodKind] {
  if (text === undefined) return [days <= 2 ? SAMPLE_SECONDS : days <= 31 ? HOUR_SECONDS : DAY_SECONDS];
  const seconds = secondsIn(text);
  const period = PERIOD_KINDS.find((kind) => SPANS[kind] === seconds);
  if (period) return [seconds, period];
  if (seconds === DAY_SECONDS || (HOUR_SECONDS % seconds === 0 && seconds % SAMPLE_SECONDS === 0))
    return [seconds];
  return refuse("step is one of 5m, 10m, 15m, 20m, 30m, hour, day, week, month and year.");
}

/** The dates, the bounds within them, and the length in days. */
function parseRange(query: string, time: LocalClock): [string, string, number, number, number] {
  const range = parameter(query, "range");
  const from = parameter(query, "from");
  const to = parameter(query, "to");
  const isDated = from !== undefined || to !== undefined;
  if (isDated && range !== undefined) refuse("Give either range, or from and to.");
  const last = to ?? time.today();
  if (last === undefined) throw new HttpError(503, "The chip does not know the time yet. Give from and to.");
  if (isDated) {
    const first = from ?? last;
    if (!isDate(first) || !isDate(last) || first > last || first < "2000")
      refuse("from and to are dates such as 2026-04-20, the earlier first.");
    return [first, last, 0, Number.POSITIVE_INFINITY, daysBetween(first, last) + 1];
  }
  const seconds = secondsIn(range ?? "day");
  if (!(seconds <= MAX_DAYS * DAY_SECONDS))
    refuse("range is hour, day, week, month, year, or such as 36h, 14d or 2y, up to 10y.");
  const now = Math.floor(time.unixMs() / 1000);
  const first = time.local((now - seconds) * 1000).toISOString();
  return [first.slice(0, 10), last, now - seconds, now, seconds / DAY_SECONDS];
}

export function parseSeriesQuery(query: string, time: LocalClock): SeriesQuery {
  let [firstDate, lastDate, after, until, days] = parseRange(query, time);
  const [stepSeconds, period] = parseStep(parameter(query, "step"), days);
  const maxDays =
    stepSeconds < HOUR_SECONDS
      ? MAX_DAYS_IN_MINUTES
      : stepSeconds < DAY_SECONDS
        ? MAX_DAYS_IN_HOURS
        : MAX_DAYS;
  if (days > maxDays) refuse(`With this step, ask for ${maxDays} days at most.`);
  const format = parameter(query, "format") ?? "json";
  if (format !== "json" && format !== "csv") refuse("format is json or csv.");
  // A period is given whole, or its figures would mislead.
  if (period === "week") {
    firstDate = addDays(firstDate, -daysSinceMonday(firstDate));
    lastDate = addDays(lastDate, 6 - daysSinceMonday(lastDate));
  } else if (period) {
    firstDate = periodLabel(period, firstDate);
    lastDate = `${periodLabel(period, lastDate)}-31`;
  }
  return { firstDate, lastDate, after, until, stepSeconds, period, isCsv: format === "csv" };
}
