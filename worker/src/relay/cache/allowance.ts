import type { Clock } from "../../common/clock.ts";
import { HOUR_MS } from "../../common/time.ts";

/** Each kind has an allowance of its own, so that a crawl cannot spend what a corrected page needs. */
export const WRITES_PER_HOUR = {
  "first copy": 100,
  query: 25,
  "in use": 100,
  facts: 100,
  outage: 50,
  /** Counted in parts of a body. */
  large: 256,
};
export type WriteKind = keyof typeof WRITES_PER_HOUR;
/** Nor can a URL that changes every second. */
export const WRITES_PER_KEY = 10;

/** Bounds the writes for copies, so that no visitor can spend the day's rows. */
export class WriteAllowance {
  readonly #clock: Clock;
  readonly #counts = new Map<string, number>();
  #hour = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  has(kind: WriteKind, key: string, parts = 1): boolean {
    const hour = Math.floor(this.#clock.now() / HOUR_MS);
    if (hour !== this.#hour) this.#counts.clear();
    this.#hour = hour;
    return this.#count(kind) + parts <= WRITES_PER_HOUR[kind] && this.#count(kind + key) < WRITES_PER_KEY;
  }

  take(kind: WriteKind, key: string, parts = 1): boolean {
    if (!this.has(kind, key, parts)) return false;
    this.#counts.set(kind, this.#count(kind) + parts).set(kind + key, this.#count(kind + key) + 1);
    return true;
  }

  #count(name: string): number {
    return this.#counts.get(name) ?? 0;
  }
}
