import type { Clock } from "./clock.ts";

export const REQUESTS_PER_MINUTE = 60;
const WINDOW_MS = 60_000;
const MAX_ADDRESSES = 50_000;
/** Stands for every address that finds the table full. */
const OVERFLOW = "*";

interface Window {
  readonly key: string;
  readonly endsAt: number;
  count: number;
  /** The one that began next. */
  next: Window | undefined;
}

/** Counts each address's requests in a minute that begins with its first. */
export class RateLimiter {
  readonly #clock: Clock;
  readonly #maxAddresses: number;
  readonly #windows = new Map<string, Window>();
  // A list, because V8 finds a map's first entry by stepping over all that were deleted before it.
  #oldest: Window | undefined;
  #newest: Window | undefined;

  constructor(clock: Clock, maxAddresses = MAX_ADDRESSES) {
    this.#clock = clock;
    this.#maxAddresses = maxAddresses;
  }

  /** Counts a request and returns zero, or returns how many milliseconds the address must wait. */
  charge(address: string): number {
    this.forgetExpired();
    const now = this.#clock.now();
    const key = this.#windows.size < this.#maxAddresses || this.#windows.has(address) ? address : OVERFLOW;
    const window = this.#windows.get(key) ?? this.#open(key, now);
    if (window.count >= REQUESTS_PER_MINUTE) return Math.max(1, window.endsAt - now);
    window.count++;
    return 0;
  }

  /** Frees the addresses whose minute is over. */
  forgetExpired(): void {
    while (this.#oldest && this.#oldest.endsAt <= this.#clock.now()) {
      this.#windows.delete(this.#oldest.key);
      this.#oldest = this.#oldest.next;
    }
  }

  /** Takes back the charge for a request that turned out to be free. */
  refund(address: string): void {
    const window = this.#windows.get(address);
    if (window && window.count > 0) window.count--;
  }

  #open(key: string, now: number): Window {
    const window = { key, endsAt: now + WINDOW_MS, count: 0, next: undefined };
    this.#windows.set(key, window);
    if (this.#newest) this.#newest.next = window;
    this.#newest = window;
    this.#oldest ??= window;
    return window;
  }
}
