import { isRecord } from "#shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import { addDays } from "../../base/time/calendar.ts";
import { isPackedCountries, mergeCountries } from "./countries.ts";

export interface Tally {
  total: number;
  /** Like `total`, but no reset or import moves it, so the difference of two readings is a count of visits. */
  odometer: number;
  /** The latest date with a visit, or empty. */
  day: string;
  dayCount: number;
  /** The date that the clock last jumped away from, and the visits that it is owed if the clock comes back. */
  leftDay?: string | undefined;
  leftCount?: number | undefined;
  busiestDay: string;
  busiestCount: number;
  /** Each two-character code followed by its count, as in `DE12??3`. */
  countries: string;
}

export function emptyTally(): Tally {
  return { total: 0, odometer: 0, day: "", dayCount: 0, busiestDay: "", busiestCount: 0, countries: "" };
}

export function isTally(value: unknown): value is Tally {
  return (
    isRecord(value) &&
    [value.total, value.odometer, value.dayCount, value.busiestCount, value.leftCount ?? 0].every(isCount) &&
    typeof value.day === "string" &&
    typeof value.busiestDay === "string" &&
    isPackedCountries(value.countries)
  );
}

export function offerBusiest(tally: Tally, day: string, count: number): void {
  if (count <= tally.busiestCount) return;
  tally.busiestDay = day;
  tally.busiestCount = count;
}

/** Whether reaching `day` shows that the clock has been wrong, rather than that time has passed. */
export function isCorrection(tally: Tally, day: string): boolean {
  return day !== "" && day !== tally.day && (day < tally.day || day === tally.leftDay);
}

/** The visits that a wrong clock dated belong to the day that it turns out to be. */
function changeDay(tally: Tally, day: string): void {
  if (isCorrection(tally, day)) {
    const isBack = day === tally.leftDay;
    if (isBack) tally.dayCount += tally.leftCount ?? 0;
    if (tally.busiestDay === tally.day) tally.busiestDay = day;
    tally.leftDay = isBack ? undefined : tally.day;
    tally.leftCount = undefined;
  } else {
    if (tally.day && day !== addDays(tally.day, 1)) {
      tally.leftDay = tally.day;
      tally.leftCount = tally.dayCount;
    }
    tally.dayCount = 0;
  }
  tally.day = day;
}

export function addToDay(tally: Tally, day: string, count: number): void {
  if (count === 0 && !isCorrection(tally, day)) return;
  if (day !== tally.day) changeDay(tally, day);
  tally.dayCount += count;
  offerBusiest(tally, day, tally.dayCount);
}

/** Where their days differ, that of `later` stands. */
export function sumTallies(earlier: Tally, later: Tally): Tally {
  const sum = { ...earlier };
  sum.total += later.total;
  sum.odometer += later.odometer;
  sum.countries = mergeCountries(earlier.countries, later.countries);
  offerBusiest(sum, later.busiestDay, later.busiestCount);
  const { leftDay, leftCount } = later;
  if (leftDay === earlier.day) addToDay(sum, leftDay, leftCount ?? 0);
  addToDay(sum, later.day, later.dayCount);
  if (leftDay && leftDay !== earlier.day) Object.assign(sum, { leftDay, leftCount });
  return sum;
}
