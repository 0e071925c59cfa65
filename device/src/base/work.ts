import type { Timers } from "./timers.ts";

/** A long job. It yields an empty string after each small step, at which its driver may give way. */
export type Work<Result = void> = Generator<"", Result>;

const MAX_TURN_MS = 10;
const MAX_TURN_STEPS = 200;

/** Tells a driver when it has had the event loop for long enough. */
export class Pacer {
  readonly #timers: Timers;
  #turnStartMs = 0;
  #steps = 0;

  constructor(timers: Timers) {
    this.#timers = timers;
  }

  /** Counts one step. After a true, the next step starts a new turn. */
  isTurnOver(): boolean {
    const nowMs = this.#timers.nowMs();
    if (this.#steps++ === 0) this.#turnStartMs = nowMs;
    if (this.#steps < MAX_TURN_STEPS && nowMs - this.#turnStartMs < MAX_TURN_MS) return false;
    this.#steps = 0;
    return true;
  }
}

/** Runs a long job, giving way between its steps. */
export async function finish<Result>(timers: Timers, work: Work<Result>): Promise<Result> {
  const pacer = new Pacer(timers);
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (pacer.isTurnOver()) await timers.pause(0);
  }
}

/** A body's pieces, with only as many of the empty ones as it takes to give way in time. */
export function* paced(pieces: Iterable<string>, timers: Timers): Generator<string, void> {
  const pacer = new Pacer(timers);
  let hasUnsentText = false;
  for (const piece of pieces) {
    if (piece) {
      hasUnsentText = true;
      yield piece;
    } else if (pacer.isTurnOver()) {
      // A transport gives way only when a read brings nothing, and the first empty piece just sends the text.
      if (hasUnsentText) yield "";
      hasUnsentText = false;
      yield "";
    }
  }
}
