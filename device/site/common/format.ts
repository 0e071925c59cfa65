import type { ThingState } from "#shared/stats";
import { wordFor } from "../../common/thing-words.ts";

/** Stands for a reading that there is not. */
export const ABSENT = "–";

export function formatNumber(value: number, decimals = 0): string {
  // Rounding first keeps −0.04 from showing as "−0.0".
  const rounded = Number(value.toFixed(decimals)) || 0;
  return rounded
    .toLocaleString(undefined, { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
    .replace("-", "−");
}

/** Such as `1 visit` or `1,042 visits`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? singular : plural}`;
}

const SPANS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

/** A length of time in its largest whole unit, such as `3 minutes`. */
export function formatSpan(seconds: number): string {
  const [unit, length] = SPANS.find(([, length]) => seconds >= length) ?? ["second", 1];
  return count(Math.floor(Math.max(0, seconds) / length), unit);
}

/** The date that a timestamp starts with, as the chip's calendar had it. Empty when there is none. */
export function formatDate(
  timestamp: string,
  options: Intl.DateTimeFormatOptions = { day: "numeric", month: "short", year: "numeric" },
): string {
  const date = new Date(`${timestamp.slice(0, 10)}T00:00:00Z`);
  return Number.isNaN(date.getTime())
    ? ""
    : date.toLocaleDateString(undefined, { ...options, timeZone: "UTC" });
}

/** A thing's label, or its value as people say it. */
export function formatState(state: ThingState): string {
  return wordFor(state) ?? formatValue(state.value, state.unit);
}

/** The value of a thing, or of one of its parts. */
export function formatValue(value: unknown, unit?: string | null): string {
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (typeof value !== "number") return String(value || ABSENT);
  const digits = Math.abs(value) < 0.1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 3 };
  // A number without a unit may be a year or a code, which no separator suits.
  const number = value.toLocaleString(undefined, { ...digits, useGrouping: Boolean(unit) }).replace("-", "−");
  return unit ? `${number}\u00a0${unit}` : number;
}
