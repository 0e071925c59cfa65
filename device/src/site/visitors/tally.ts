import { isRecord } from "@chipsite/shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import { isPackedCountries, mergeCountries } from "./countries.ts";

export interface Tally {
  total: number;
  /** Like `total`, but no reset or import moves it, so the difference of two readings is a count of visits. */
  odometer: number;
  /** The latest date with a visit, or empty. */
  day: string;
  dayCount: number;
  busiestDay: string;
  busiestCount: number;
  countries: string;
}

export function emptyTally(): Tally {
  return { total: 0, odometer: 0, day: "", dayCount: 0, busiestDay: "", busiestCount: 0, countries: "" };
}

export function isTally(value: unknown): value is Tally {
  return (
    isRecord(value) &&
    [value.total, value.odometer, value.dayCount, value.busiestCount].every(isCount) &&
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

export function addToDay(tally: Tally, day: string, count: number): void {
  if (count === 0) return;
  tally.dayCount = (tally.day === day ? tally.dayCount : 0) + count;
  tally.day = day;
  offerBusiest(tally, day, tally.dayCount);
}

/** Where their days differ, that of `later` stands. */
export function sumTallies(earlier: Tally, later: Tally): Tally {
  const sum = { ...earlier };
  sum.total += later.total;
  sum.odometer += later.odometer;
  sum.countries = mergeCountries(earlier.countries, later.countries);
  offerBusiest(sum, later.busiestDay, later.busiestCount);
  addToDay(sum, later.day, later.dayCount);
  return sum;
}
