import { type Fields, isCount, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";
import type { Core } from "../../base/core.ts";
import { addDays, PERIOD_KINDS, type PeriodKind, periodLabel } from "../../base/time/calendar.ts";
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
}

type VisitSource = Pick<Visitors, "readOdometer" | "today">;

function isCheckpoint(state: Fields): boolean {
  return (
    [state.odometer, state.unloggedVisits, state.sampledAt].every(isCount) &&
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
  checkpoint.odometer = odometer;
  checkpoint.unloggedVisits += visits;
  for (const kind of PERIOD_KINDS) {
    checkpoint[kind].visitors += visits - visitsToday;
    if (!isOpenOn(kind, checkpoint[kind], today)) {
      closePeriod(core, checkpoint[kind]);
      const label = periodLabel(kind, today);
      // It has an archive already if a wrong clock closed it early.
      checkpoint[kind] =
        loadArchive(core, label).own ?? emptyPeriod(label, Math.floor(core.time.unixMs() / 1000));
    }
    checkpoint[kind].visitors += visitsToday;
  }
  return checkpoint;
}

export function saveCheckpoint(store: Store, checkpoint: Checkpoint): void {
  saveState(store, CHECKPOINT_PATH, checkpoint);
}
