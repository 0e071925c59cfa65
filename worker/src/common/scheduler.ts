import * as v from "valibot";
import type { Clock } from "./clock.ts";
import { Stored } from "./stored.ts";

const RETRY_DELAY_MS = 60_000;

/** Returns when to run next, or undefined for never. It may run twice for one due time. */
export type Task = () => number | undefined | Promise<number | undefined>;

/** Shares the object's one alarm among named schedules, which survive eviction. */
export class Scheduler {
  readonly #storage: DurableObjectStorage;
  readonly #clock: Clock;
  readonly #stored: Stored<Map<string, number>>;
  readonly #dueTimes: Map<string, number>;
  readonly #tasks = new Map<string, Task>();
  /** Running tasks whose schedule nobody has changed since they began. */
  readonly #undisturbed = new Set<string>();
  #alarmAt: number | undefined;

  constructor(storage: DurableObjectStorage, clock: Clock) {
    this.#storage = storage;
    this.#clock = clock;
    this.#stored = new Stored(storage, "schedules/1", v.map(v.string(), v.number()));
    this.#dueTimes = this.#stored.read() ?? new Map();
  }

  /** Call this while the object is constructed, as the alarm may be what woke it. */
  define(name: string, task: Task): void {
    this.#tasks.set(name, task);
  }

  dueAt(name: string): number | undefined {
    return this.#dueTimes.get(name);
  }

  /** Undefined cancels. A call made while the task runs wins over what the task returns. */
  set(name: string, dueAt: number | undefined): void {
    this.#undisturbed.delete(name);
    if (this.#dueTimes.get(name) === dueAt) return;
    if (dueAt === undefined) this.#dueTimes.delete(name);
    else this.#dueTimes.set(name, dueAt);
    this.#stored.write(this.#dueTimes);
    if (this.#undisturbed.size === 0) this.#arm();
  }

  /** The alarm's handler. A task that throws is tried again later and does not hold up the others. */
  async runDue(): Promise<void> {
    this.#alarmAt = undefined;
    const now = this.#clock.now();
    const due = [...this.#dueTimes].filter(([, dueAt]) => dueAt <= now).map(([name]) => name);
    for (const name of due) this.#undisturbed.add(name);
    await Promise.all(due.map((name) => this.#run(name)));
    this.#arm();
  }

  async #run(name: string): Promise<void> {
    if (!this.#undisturbed.has(name)) return;
    let next: number | undefined;
    try {
      next = await this.#tasks.get(name)?.();
    } catch (error) {
      console.error(`The schedule "${name}" failed`, error);
      next = this.#clock.now() + RETRY_DELAY_MS;
    }
    if (this.#undisturbed.has(name)) this.set(name, next);
  }

  // An alarm with nothing due is harmless, and deleting it would cost a row.
  #arm(): void {
    const earliest = Math.min(...this.#dueTimes.values());
    if (earliest === Number.POSITIVE_INFINITY || earliest === this.#alarmAt) return;
    this.#alarmAt = earliest;
    void this.#storage.setAlarm(earliest);
  }
}
