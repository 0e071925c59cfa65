import type { PageView } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import { CROWD_WINDOW_MS, type HitReport, type Offer, writeOffer } from "../../common/crowd.ts";
import type { RateLimiter } from "../../common/rate-limiter.ts";
import type { Reader } from "../../common/reader.ts";

/** A fifth of what one object can serve. Below it the relay sees every request, and nothing is ever late. */
export const CROWD_REQUESTS = 1000;
const MAX_HOT_BYTES = 256 * 1024;
/** An isolate makes one report a second, and repeats it for a few. */
const MAX_REMEMBERED_REPORTS = 5000;

export interface CrowdOptions {
  readonly clock: Clock;
  readonly limiter: Pick<RateLimiter, "charge">;
  onView(view: PageView, reader: Reader): void;
}

/** The relay's half of surviving a crowd: it notices one, lets the Worker answer, and books what that did. */
export class Crowd {
  readonly #options: CrowdOptions;
  /** Oldest first. */
  readonly #reportIds = new Set<string>();
  #window = { endsAt: 0, requests: 0 };
  #presentUntil = 0;

  constructor(options: CrowdOptions) {
    this.#options = options;
  }

  count(requests: number): void {
    const now = this.#options.clock.now();
    if (now >= this.#window.endsAt) this.#window = { endsAt: now + CROWD_WINDOW_MS, requests: 0 };
    this.#window.requests += requests;
    if (this.#window.requests >= CROWD_REQUESTS) this.#presentUntil = this.#window.endsAt + CROWD_WINDOW_MS;
  }

  get isPresent(): boolean {
    return this.#options.clock.now() < this.#presentUntil;
  }

  /** For a response that is the same for every visitor. One of unknown length is not offered. */
  offer({ headers }: Response, offer: Offer): void {
    if (Number(headers.get("content-length") ?? Number.NaN) <= MAX_HOT_BYTES) writeOffer(headers, offer);
  }

  /** Hits count as traffic, or the crowd would seem gone as soon as the Worker took it on. */
  takeHits({ id, hits }: HitReport): void {
    if (this.#reportIds.has(id)) return;
    const [oldest = id] = this.#reportIds.add(id);
    if (this.#reportIds.size > MAX_REMEMBERED_REPORTS) this.#reportIds.delete(oldest);
    this.count(hits.length);
    for (const { address, view, reader } of hits) {
      this.#options.limiter.charge(address);
      if (view) this.#options.onView(view, reader ?? { kind: "arriving" });
    }
  }
}
