import type { Fault, FaultKind } from "./faults.ts";
import type { Random } from "./random.ts";
import { TIME_ZONE } from "./world.ts";

const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];
/** The rest of each day is quiet, so that retries end before the day's check. */
const BUSY_MS = 21.5 * HOUR_MS;
const MOST_POSTS_A_DAY = 4;
const LONG_FAULTS_A_DAY = 0.04;
const HOUR_FORMAT = new Intl.DateTimeFormat("sv", { timeZone: TIME_ZONE, hour: "numeric" });

type Deed = "post" | "moderate" | "read" | "change" | "check copies";

export type Happening =
  { readonly atMs: number; readonly what: "visit" | Deed } | { readonly atMs: number; readonly what: Fault };

/** How long after `startMs`, which is on the hour, it is next `hour` o'clock for the chip. */
function untilHour(startMs: number, hour: number): number {
  let delayMs = 0;
  while (Number(HOUR_FORMAT.format(startMs + delayMs)) !== hour) delayMs += HOUR_MS;
  return delayMs;
}

function crowd(random: Random, atMs: number, withinMs: number, size: number): Happening[] {
  return Array.from({ length: size }, () => ({ atMs: atMs + random.below(withinMs), what: "visit" }));
}

/** Chance alone would nearly always find the chip idle, so most faults lie in wait for a piece of work. */
function planFault(random: Random, startMs: number, kind: FaultKind, isLong: boolean): Happening[] {
  const anyMs = 2 * MINUTE_MS + random.below(BUSY_MS - 5 * MINUTE_MS);
  const work = random.pick(["post", "moderate", "change"] as const);
  const aims = [
    { atMs: anyMs, steps: 0 },
    { atMs: anyMs, steps: 1 + random.below(work === "post" ? 16 : 40), work },
    { atMs: anyMs, steps: 1 + random.below(work === "post" ? 16 : 40), work },
    { atMs: untilHour(startMs, 0) - 1, steps: 1 + random.below(30) },
    { atMs: untilHour(startMs, 4) - 1, steps: 1 + random.below(140) },
    { atMs: untilHour(startMs, 4) - 1, steps: 1 + random.below(140) },
  ];
  const { atMs, steps, work: provoked } = random.pick(aims);
  return [
    ...crowd(random, atMs - 90_000, 2 * MINUTE_MS, 12),
    ...crowd(random, atMs - 2000, 3000, 3),
    { atMs, what: { kind, steps, isLong } },
    ...(provoked ? [{ atMs, what: provoked }] : []),
    ...[-60_000, 1000, 30_000, 300_000].map(
      (afterMs): Happening => ({ atMs: Math.max(0, atMs + afterMs), what: "check copies" }),
    ),
    // One that no visitor has seen when the fault strikes, and one while it lasts.
    { atMs: Math.max(0, atMs - 30_000), what: "change" },
    { atMs: atMs + 20_000, what: "change" },
  ];
}

/** What happens in the 24 hours from `startMs`, in order. `kinds` are the faults to choose from. */
export function planDay(
  random: Random,
  startMs: number,
  faultCount: number,
  kinds: readonly FaultKind[],
): Happening[] {
  const sometime = (what: Deed, count: number): Happening[] =>
    Array.from({ length: count }, () => ({ atMs: random.below(BUSY_MS), what }));
  return [
    ...crowd(random, 0, BUSY_MS, random.spread(5, 150)),
    ...sometime("post", random.below(MOST_POSTS_A_DAY + 1)),
    ...sometime("moderate", 1),
    ...sometime("read", 10),
    ...sometime("change", 2),
    ...sometime("check copies", 4),
    ...Array.from({ length: faultCount }, () =>
      planFault(random, startMs, random.pick(kinds), random.chance(LONG_FAULTS_A_DAY / faultCount)),
    ).flat(),
  ].sort((a, b) => a.atMs - b.atMs);
}
