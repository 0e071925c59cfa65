import type { Clock } from "../../common/clock.ts";
import { HOUR_MS } from "../../common/time.ts";

/** Each kind has an allowance of its own, so that a crawl cannot spend what a corrected page needs. */
export const WRITES_PER_HOUR = { "first copy": 100, query: 25, "in use": 100, facts: 100, outage: 50 };
export type WriteKind = keyof typeof WRITES_PER_HOUR;
/** Nor can a URL that changes every second. */
export const WRITES_PER_KEY = 10;

/** Bounds the writes for small copies, so that no visitor can spend the day's rows. */
export class WriteAllowance {
  readonly #clock: Clock;
  readonly #counts = new Map<string, number>();
  #hour = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  take(kind: WriteKind, key: string): boolean {
    const hour = Math.floor(this.#clock.now() / HOUR_MS);
    if (hour !== this.#hour) this.#counts.clear();
    this.#hour = hour;
    const ofKind = this.#counts.get(kind) ?? 0;
    const ofKey = this.#counts.get(kind + key) ?? 0;
    if (ofKind >= WRITES_PER_HOUR[kind] || ofKey >= WRITES_PER_KEY) return false;
    this.#counts.set(kind, ofKind + 1).set(kind + key, ofKey + 1);
    return true;
  }
}
