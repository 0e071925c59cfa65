export interface Range {
  readonly name: string;
  readonly seconds: number;
  /** How far apart its points are. */
  readonly stepSeconds: number;
  readonly stepName: string;
}

export const DAY_SECONDS = 86_400;

/** Each has the step that the chip chooses for it. */
export const RANGES = {
  day: { name: "day", seconds: DAY_SECONDS, stepSeconds: 300, stepName: "five minutes" },
  week: { name: "week", seconds: 7 * DAY_SECONDS, stepSeconds: 3600, stepName: "hour" },
  month: { name: "month", seconds: 30 * DAY_SECONDS, stepSeconds: 3600, stepName: "hour" },
  year: { name: "year", seconds: 365 * DAY_SECONDS, stepSeconds: DAY_SECONDS, stepName: "day" },
} as const satisfies Record<string, Range>;

export function rangeNamed(name: string): Range {
  return Object.values(RANGES).find((range) => range.name === name) ?? RANGES.day;
}

export function historyUrl(id: string, query: string): string {
  return `/api/things/${encodeURIComponent(id)}/history?${query}`;
}
