import type { Point } from "../../../common/history-api.ts";

/** A moment on the chip's clock. `seconds` count from 1970. */
export interface ChipTime {
  readonly seconds: number;
  readonly offsetSeconds: number;
}

/** Without a point, it breaks the line. */
export interface Step extends ChipTime {
  readonly point?: Point;
}

/** Reads a date, or `2026-04-20T09:05:00-0600`, whose offset not every browser would take without a colon. */
export function parseTime(text: string): ChipTime {
  const local = Date.parse(`${text.slice(0, 10)}T${text.slice(11, 19) || "00:00:00"}Z`) / 1000;
  const offsetSeconds = Number(text.slice(19, 22)) * 3600 + Number(text.slice(19, 20) + text.slice(22)) * 60;
  return { seconds: local - offsetSeconds, offsetSeconds };
}

/** The points in order, with an empty step wherever some are missing. */
export function withGaps(points: readonly Point[], stepSeconds: number): Step[] {
  const ordered = points
    .map((point) => ({ ...parseTime(point[0]), point }))
    .sort((one, other) => one.seconds - other.seconds);
  return ordered.flatMap((step, index): Step[] => {
    const { seconds, offsetSeconds } = ordered[index - 1] ?? step;
    if (index > 0 && seconds === step.seconds) return [];
    const isAfterGap = step.seconds - seconds > stepSeconds * 1.5;
    return isAfterGap ? [{ seconds: seconds + stepSeconds, offsetSeconds }, step] : [step];
  });
}

/** What the chip's wall clock showed at `seconds`, written as if it were UTC. */
export function wallSeconds(steps: readonly ChipTime[], seconds: number): number {
  const step = steps.filter((each) => each.seconds <= seconds).at(-1) ?? steps[0];
  return seconds + (step?.offsetSeconds ?? 0);
}

/** The moments from `from` to `to` at which the wall clock showed a multiple of `every`. */
export function ticksBetween(steps: readonly ChipTime[], from: number, to: number, every: number): number[] {
  const ticks = [...new Set(steps.map((step) => step.offsetSeconds))].flatMap((offset) => {
    const first = Math.ceil((from + offset) / every) * every - offset;
    const all = Array.from(
      { length: Math.floor((to - first) / every) + 1 },
      (_, index) => first + index * every,
    );
    return all.filter((tick) => wallSeconds(steps, tick) === tick + offset);
  });
  return ticks.sort((one, other) => one - other);
}
