import { parseRateLimit, RATE_LIMIT_RULE, RATE_LIMITS } from "#shared/rate-limits";
import type { Clock } from "./clock.ts";

export interface RateLimitEnv {
  readonly CHIP_REQUESTS_PER_MINUTE?: string | number;
  readonly EDGE_REQUESTS_PER_MINUTE?: string | number;
}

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

/** The owner's setting. A bad one must not take the site down, so it is logged and the default holds. */
export function rateLimitOf(env: RateLimitEnv, kind: keyof typeof RATE_LIMITS): number {
  const { variable, byDefault } = RATE_LIMITS[kind];
  const limit = parseRateLimit(env[variable] ?? byDefault);
  if (limit === undefined) console.warn(`${variable} must be ${RATE_LIMIT_RULE}. Using ${byDefault}.`);
  return limit ?? byDefault;
}

export class RateLimitError extends Error {
  readonly waitMs: number;

  constructor(waitMs: number) {
    super("over the rate limit");
    this.waitMs = waitMs;
  }
}

/** Counts each address's requests in a minute that begins with its first. */
export class RateLimiter {
  readonly #clock: Clock;
  readonly #perMinute: number;
  readonly #maxAddresses: number;
  readonly #windows = new Map<string, Window>();
  // A list, because V8 finds a map's first entry by stepping over all that were deleted before it.
  #oldest: Window | undefined;
  #newest: Window | undefined;

  constructor(clock: Clock, perMinute: number, maxAddresses = MAX_ADDRESSES) {
    this.#clock = clock;
    this.#perMinute = perMinute;
    this.#maxAddresses = maxAddresses;
  }

  /** Counts a request and returns zero, or returns how many milliseconds the address must wait. */
  charge(address: string): number {
    this.forgetExpired();
    const now = this.#clock.now();
    const key = this.#windows.size < this.#maxAddresses || this.#windows.has(address) ? address : OVERFLOW;
    const window = this.#windows.get(key) ?? this.#open(key, now);
    if (window.count >= this.#perMinute) return Math.max(1, window.endsAt - now);
    window.count++;
    return 0;
  }

  /** Counts a request, or throws `RateLimitError`. */
  require(address: string): void {
    const waitMs = this.charge(address);
    if (waitMs > 0) throw new RateLimitError(waitMs);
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
