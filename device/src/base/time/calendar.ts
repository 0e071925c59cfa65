import { pad2 } from "./local-clock.ts";

// Dates are local, as `2026-04-20`. Arithmetic is done in UTC, where every day is as long as the next.

export type PeriodKind = "week" | "month" | "year";

export const PERIOD_KINDS: readonly PeriodKind[] = Object.freeze(["week", "month", "year"]);

export const DAY_MS = 86_400_000;

const STAMP = /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:Z|([+-][01]\d):?([0-5]\d?))$/;

function midnightMs(date: string): number {
  return Date.UTC(Number(date.slice(0, 4)), Number(date.slice(5, 7)) - 1, Number(date.slice(8, 10)));
}

export function addDays(date: string, days: number): string {
  return new Date(midnightMs(date) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: string, to: string): number {
  return (midnightMs(to) - midnightMs(from)) / DAY_MS;
}

/** Whether the calendar has this date. */
export function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && addDays(text, 0) === text;
}

/** The dates of a month such as `2026-04`, each after its number from 0. */
export function* datesOf(month: string): Generator<[day: number, date: string], void> {
  const count = new Date(Date.UTC(Number(month.slice(0, 4)), Number(month.slice(5)), 0)).getUTCDate();
  for (let day = 0; day < count; day++) yield [day, `${month}-${pad2(day + 1)}`];
}

export function daysSinceMonday(date: string): number {
  return (new Date(midnightMs(date)).getUTCDay() + 6) % 7;
}

/** An ISO week belongs to the year of its Thursday. */
function isoWeek(date: string): string {
  const thursday = addDays(date, 3 - daysSinceMonday(date));
  const year = thursday.slice(0, 4);
  const week = Math.floor((midnightMs(thursday) - midnightMs(`${year}-01-01`)) / (7 * DAY_MS)) + 1;
  return `${year}-W${pad2(week)}`;
}

/** Such as `2026-W17`, `2026-04` or `2026`. Labels of one kind sort by time. */
export function periodLabel(kind: PeriodKind, date: string): string {
  return kind === "week" ? isoWeek(date) : date.slice(0, kind === "month" ? 7 : 4);
}

export function isPeriodLabel(kind: PeriodKind, label: string): boolean {
  if (kind === "week") return /^\d{4}-W(0[1-9]|[1-4]\d|5[0-3])$/.test(label);
  return kind === "month" ? /^\d{4}-(0[1-9]|1[0-2])$/.test(label) : /^\d{4}$/.test(label);
}

/** The time in the form `2026-04-20T09:05:00-0600`. HelloESP 1.0 and 1.1 cut the last digit from some. */
export function normalizeStamp(text: string): string | undefined {
  const match = STAMP.exec(text);
  return match ? `${match[1]}T${match[2]}${match[3] ?? "+00"}${(match[4] ?? "").padEnd(2, "0")}` : undefined;
}

/** Takes what `normalizeStamp` gives. */
export function stampToUnixMs(stamp: string): number {
  return Date.parse(`${stamp.slice(0, 22)}:${stamp.slice(22)}`);
}
