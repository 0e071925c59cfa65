import { isPlausible } from "../../../common/plausible.ts";

export const METRICS = ["temperature_c", "humidity_percent", "pressure_hpa", "co2_ppm", "voc_ppb"] as const;
export type Metric = (typeof METRICS)[number];

/** One row of a log. `time` is in seconds since 1970. */
export type Sample = { readonly time: number } & { readonly [Column in Metric | "requests"]?: number };

export interface Range {
  readonly seconds: number;
  /** How far apart its samples are. */
  readonly stepSeconds: number;
  readonly stepName: string;
  readonly isHourly: boolean;
}

const DAY_SECONDS = 86_400;
const HOURLY = { stepSeconds: 3600, stepName: "hour", isHourly: true };

export const RANGES = {
  day: { seconds: DAY_SECONDS, stepSeconds: 300, stepName: "five minutes", isHourly: false },
  week: { seconds: 7 * DAY_SECONDS, ...HOURLY },
  month: { seconds: 30 * DAY_SECONDS, ...HOURLY },
} as const satisfies Record<string, Range>;

/** A moment on the chip's clock. */
export interface ChipTime {
  readonly seconds: number;
  readonly offsetSeconds: number;
}

/** Reads `2026-04-20T09:05:00-0600`, whose offset not every browser would take without a colon. */
export function parseTimestamp(timestamp: string): ChipTime | undefined {
  const [, local, hours, minutes] =
    /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)([+-]\d\d):?(\d\d)$/.exec(timestamp) ?? [];
  const seconds = Date.parse(`${local}${hours}:${minutes}`) / 1000;
  if (!local || Number.isNaN(seconds)) return undefined;
  return { seconds, offsetSeconds: Date.parse(`${local}Z`) / 1000 - seconds };
}

/** The dates that a range touches on the chip's calendar, oldest first. */
export function datesIn(range: Range, now: ChipTime): string[] {
  const start = now.seconds + now.offsetSeconds - range.seconds;
  return Array.from({ length: range.seconds / DAY_SECONDS + 1 }, (_, day) =>
    new Date((start + day * DAY_SECONDS) * 1000).toISOString().slice(0, 10),
  );
}

/** Reads a daily or an hourly log by its header. Glitches, torn rows and rows without a time are left out. */
export function parseLog(csv: string): Sample[] {
  const [header = [], ...rows] = csv.split("\n").map((line) => line.trim().split(","));
  const columns = header.map((name) => (name === "requests_interval" ? "requests" : name));
  return rows.flatMap((cells) => {
    const time = parseTimestamp(cells[0] ?? "")?.seconds;
    if (time === undefined || cells.length <= columns.indexOf("requests")) return [];
    const sample: { -readonly [Key in keyof Sample]: Sample[Key] } = { time };
    for (const column of [...METRICS, "requests"] as const) {
      const value = Number(cells[columns.indexOf(column)] || Number.NaN);
      if (isPlausible(column === "requests" ? "requests_interval" : column, value)) sample[column] = value;
    }
    // The gas sensor gives both or neither, and its VOC reads 0 while it warms up.
    return [sample.co2_ppm === undefined ? { ...sample, voc_ppb: undefined } : sample];
  });
}

/** The samples of a range in order, with an empty one wherever some are missing, so that the line breaks. */
export function withGaps(samples: readonly Sample[], range: Range, now: ChipTime): Sample[] {
  const ordered = samples
    .filter(({ time }) => time >= now.seconds - range.seconds && time <= now.seconds + range.stepSeconds)
    .sort((one, other) => one.time - other.time);
  return ordered.flatMap((sample, index) => {
    const previous = ordered[index - 1]?.time;
    if (previous === sample.time) return [];
    const isAfterGap = previous !== undefined && sample.time - previous > range.stepSeconds * 1.5;
    return isAfterGap ? [{ time: previous + range.stepSeconds }, sample] : [sample];
  });
}
