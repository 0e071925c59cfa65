import { DAY_MS } from "../../common/time.ts";

export type Reason = "latest" | "future" | "daily" | "weekly" | "monthly" | "yearly";

export interface Verdict {
  readonly date: string;
  /** Why the snapshot stays. None means that it goes. */
  readonly reasons: readonly Reason[];
}

function sundayOf(date: string): string {
  const day = new Date(date);
  return new Date(day.getTime() - day.getUTCDay() * DAY_MS).toISOString().slice(0, 10);
}

const RULES: readonly (readonly [reason: Reason, count: number, periodOf: (date: string) => string])[] = [
  ["daily", 7, (date) => date],
  ["weekly", 4, sundayOf],
  ["monthly", 12, (date) => date.slice(0, 7)],
  ["yearly", Number.POSITIVE_INFINITY, (date) => date.slice(0, 4)],
];

/**
 * Decides which snapshots stay, given the date of the latest. Each rule keeps the first snapshot of its last few
 * periods, and counts only periods that have one, so neither an outage nor a wrong clock ages anything out.
 */
export function planRetention(dates: readonly string[], latest: string): Verdict[] {
  const verdicts = [...new Set(dates)].sort().map((date) => ({ date, reasons: [] as Reason[] }));
  for (const { date, reasons } of verdicts) {
    if (date >= latest) reasons.push(date === latest ? "latest" : "future");
  }
  const past = verdicts.filter(({ date }) => date <= latest);
  for (const [reason, count, periodOf] of RULES) {
    const periods = [...Map.groupBy(past, ({ date }) => periodOf(date)).values()];
    for (const [first] of periods.slice(-count)) first?.reasons.push(reason);
  }
  return verdicts;
}
