import type { Clock, Closable, TimerId } from "../board.ts";

export interface FailureLog {
  failure(tag: string, error: unknown): void;
}

class Timer implements Closable {
  readonly #timers: Timers;
  readonly #tag: string;
  readonly #task: () => void;
  readonly #repeatMs: number | undefined;
  #id: TimerId | undefined;

  constructor(timers: Timers, tag: string, task: () => void, delayMs: number, repeatMs?: number) {
    this.#timers = timers;
    this.#tag = tag;
    this.#task = task;
    this.#repeatMs = repeatMs;
    this.#arm(delayMs);
  }

  close(): void {
    if (this.#id !== undefined) this.#timers.clock.clearTimeout(this.#id);
    this.#id = undefined;
  }

  #arm(delayMs: number): void {
    this.#id = this.#timers.clock.setTimeout(this.#fire.bind(this), delayMs);
  }

  #fire(): void {
    this.#id = undefined;
    if (this.#repeatMs !== undefined) this.#arm(this.#repeatMs);
    try {
      this.#task();
    } catch (error) {
      this.#timers.log.failure(this.#tag, error);
    }
  }
}

/** Timers on monotonic time. A task that throws is logged under its tag, and a repeating one carries on. */
export class Timers {
  readonly clock: Clock;
  readonly log: FailureLog;

  constructor(clock: Clock, log: FailureLog) {
    this.clock = clock;
    this.log = log;
  }

  nowMs(): number {
    return this.clock.monotonicMs();
  }

  after(delayMs: number, tag: string, task: () => void): Closable {
    return new Timer(this, tag, task, delayMs);
  }

  every(intervalMs: number, tag: string, task: () => void): Closable {
    return new Timer(this, tag, task, intervalMs, intervalMs);
  }

  /** Awaiting `pause(0)` lets everything else have a turn. */
  pause(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.clock.setTimeout(resolve, delayMs));
  }
}
