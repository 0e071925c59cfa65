import { type Fields, isCount, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";
import type { Core } from "../../base/core.ts";
import {
  addDays,
  daysBetween,
  PERIOD_KINDS,
  type PeriodKind,
  periodLabel,
} from "../../base/time/calendar.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import { loadArchive, updateArchive } from "./archives.ts";
import { emptyPeriod, isPeriod, type Period } from "./period.ts";

const CHECKPOINT_PATH = "/data/periods.json";

/** The open periods. A label is empty until the clock has been set once. */
export interface Checkpoint extends Record<PeriodKind, Period> {
  /** The visitors' odometer, as far as the periods have counted. Visits thus need no write here to be safe. */
  odometer: number;
  /** Visits that the periods have and no row of the log has yet. */
  unloggedVisits: number;
  /** The time of the latest sample, in seconds since 1970. */
  sampledAt: number;
  /** The date up to which the periods have been brought. */
  day?: string;
  /** The clock's latest jump, for a week: the date that it left, the odometer then, and the date it showed. */
  jump?: readonly [from: string, odometer: number, to: string] | undefined;
}

const JUMP_REMEMBERED_DAYS = 7;

type VisitSource = Pick<Visitors, "readOdometer" | "today">;

function isCheckpoint(state: Fields): boolean {
  return (
    [state.odometer, state.unloggedVisits, state.sampledAt].every(isCount) &&
    (state.jump === undefined || (Array.isArray(state.jump) && isCount(state.jump[1]))) &&
    PERIOD_KINDS.every((kind) => isPeriod(state[kind]))
  );
}

function firstCheckpoint(odometer: number): Checkpoint {
  const periods = { week: emptyPeriod(""), month: emptyPeriod(""), year: emptyPeriod("") };
  return { odometer, unloggedVisits: 0, sampledAt: 0, ...periods };
}

/** A clock that steps back over midnight does not reopen the period before. */
function isOpenOn(kind: PeriodKind, period: Period, today: string): boolean {
  return period.label === periodLabel(kind, today) || period.label === periodLabel(kind, addDays(today, 1));
}

function closePeriod(store: Store, period: Period): void {
  const isUsed = period.samples + period.visitors + period.guestbook > 0;
  if (period.label && isUsed) updateArchive(store, period.label, { own: period });
}

/** Notes a change of date. If it undoes a jump of the clock, returns the visits that were counted in between. */
function followClock(checkpoint: Checkpoint, today: string, odometer: number): number {
  const { day = today, jump } = checkpoint;
  const distance = Math.abs(daysBetween(day, today));
  checkpoint.day = today;
  if (distance > 1) {
    const isBack = jump && today >= jump[0] && daysBetween(jump[0], today) < distance;
    checkpoint.jump = isBack ? undefined : [day, odometer, today];
    if (isBack) return Math.max(0, odometer - jump[1]);
  } else if (jump && daysBetween(jump[2], today) > JUMP_REMEMBERED_DAYS) checkpoint.jump = undefined;
  return 0;
}

/**
 * The saved periods, brought up to now: new visits are added, and periods that have ended are archived. That is
 * harmless to repeat, so the caller need not save the result.
 */
export function loadCheckpoint(core: Store & Pick<Core, "time">, visitors: VisitSource): Checkpoint {
  const odometer = visitors.readOdometer();
  const checkpoint =
    loadState<Checkpoint>(core, CHECKPOINT_PATH, isCheckpoint) ??
    firstCheckpoint(Math.max(0, odometer - visitors.today));
  const today = core.time.today();
  if (!today) return checkpoint;

  const visits = Math.max(0, odometer - checkpoint.odometer);
  // Periods end at midnight, so today's visits belong to the new one and any others to the old.
  const visitsToday = Math.min(visits, visitors.today);
  const misdated = followClock(checkpoint, today, odometer - visitsToday);
  checkpoint.odometer = odometer;
  checkpoint.unloggedVisits += visits;
  for (const kind of PERIOD_KINDS) {
    checkpoint[kind].visitors += visits - visitsToday;
    if (!isOpenOn(kind, checkpoint[kind], today)) {
      const moved = Math.min(misdated, checkpoint[kind].visitors);
      checkpoint[kind].visitors -= moved;
      closePeriod(core, checkpoint[kind]);
      const label = periodLabel(kind, today);
      // It has an archive already if a wrong clock closed it early.
      checkpoint[kind] =
        loadArchive(core, label).own ?? emptyPeriod(label, Math.floor(core.time.unixMs() / 1000));
      checkpoint[kind].visitors += moved;
    }
    checkpoint[kind].visitors += visitsToday;
  }
  return checkpoint;
}

export function saveCheckpoint(store: Store, checkpoint: Checkpoint): void {
  saveState(store, CHECKPOINT_PATH, checkpoint);
}
