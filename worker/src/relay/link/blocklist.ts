import * as v from "valibot";
import type { Clock } from "../../common/clock.ts";
import { Stored } from "../../common/stored.ts";

const MAX_FAILURES = 5;
const FAILURE_WINDOW_MS = 60_000;
const BLOCK_MS = 600_000;
const MAX_ADDRESSES = 1000;

/** Blocks an address whose handshakes keep failing. Blocks are durable; the failures before one need not be. */
export class Blocklist {
  readonly #clock: Clock;
  readonly #stored: Stored<Map<string, number>>;
  readonly #failureTimes = new Map<string, number[]>();

  constructor(storage: DurableObjectStorage, clock: Clock) {
    this.#clock = clock;
    this.#stored = new Stored(storage, "link-blocks/1", v.map(v.string(), v.number()));
  }

  /** Zero for an address that is not blocked. */
  remainingMs(address: string): number {
    return Math.max(0, (this.#stored.read()?.get(address) ?? 0) - this.#clock.now());
  }

  recordFailure(address: string): void {
    const now = this.#clock.now();
    const earlier = this.#failureTimes.get(address) ?? [];
    const times = [...earlier.filter((time) => now - time < FAILURE_WINDOW_MS), now];
    this.#failureTimes.delete(address);
    if (times.length >= MAX_FAILURES) {
      const blocks = [...(this.#stored.read() ?? [])].filter(([, endsAt]) => endsAt > now);
      this.#stored.write(new Map(blocks.slice(1 - MAX_ADDRESSES)).set(address, now + BLOCK_MS));
      return;
    }
    this.#failureTimes.set(address, times);
    const [oldest] = this.#failureTimes.keys();
    if (oldest !== undefined && this.#failureTimes.size > MAX_ADDRESSES) this.#failureTimes.delete(oldest);
  }
}
