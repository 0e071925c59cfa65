import { waitUntil } from "cloudflare:workers";
import type { PageView } from "#shared/messages";
import type { Clock } from "../common/clock.ts";
import type { Hit, HitReport } from "../common/crowd.ts";
import { type Env, relayStub } from "../common/env.ts";
import { rateLimitNotice } from "../common/notices/catalog.ts";
import { showNotice } from "../common/notices/notice.ts";
import { RateLimiter, rateLimitOf } from "../common/rate-limiter.ts";
import { classifyReader } from "./classify-reader.ts";
import type { Visit } from "./visit.ts";

export const REPORT_DELAY_MS = 1000;
export const REPORT_ATTEMPTS = 5;
/** Past this, the Worker stops answering by itself until the relay has taken its reports. */
const MAX_HITS = 50_000;
/** The runtime cancels a request's background work after this long, and its report with it. */
const WAIT_UNTIL_LIMIT_MS = 30_000;

/** Limits the requests that this isolate answers without the relay, and reports them to it once a second. */
export class HitTally {
  readonly #clock: Clock;
  #limiter: RateLimiter | undefined;
  readonly #hits: Hit[] = [];
  /** Oldest first. Each is sent again unchanged, as the relay may have taken it and only its answer been lost. */
  readonly #failed: HitReport[] = [];
  #reportPendingUntil = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Whether another hit can be added. */
  get hasRoom(): boolean {
    return this.#failed.reduce((count, { hits }) => count + hits.length, this.#hits.length) < MAX_HITS;
  }

  /** Counts a request against its address, and gives the refusal if that is over the limit. */
  charge({ request, visitor, env }: Visit): Promise<Response> | undefined {
    this.#limiter ??= new RateLimiter(this.#clock, rateLimitOf(env, "edge"));
    const waitMs = this.#limiter.charge(visitor.address);
    return waitMs > 0 ? showNotice(request, rateLimitNotice(waitMs)) : undefined;
  }

  add(visit: Visit, view?: PageView): void {
    const reader = view && classifyReader(visit.request, visit.url);
    this.#hits.push({ address: visit.visitor.address, view, reader });
    this.#reportSoon(visit.env);
  }

  /** For when the relay has answered. Clears up what a crowd left: its addresses, and hits not yet reported. */
  settle(env: Env): void {
    this.#limiter?.forgetExpired();
    if (this.#hits.length > 0 || this.#failed.length > 0) this.#reportSoon(env);
  }

  #reportSoon(env: Env): void {
    const now = this.#clock.now();
    if (now < this.#reportPendingUntil) return;
    this.#reportPendingUntil = now + WAIT_UNTIL_LIMIT_MS;
    waitUntil(this.#report(env));
  }

  async #report(env: Env): Promise<void> {
    for (let attempt = 0; attempt < REPORT_ATTEMPTS; attempt++) {
      await new Promise<void>((resolve) => this.#clock.after(REPORT_DELAY_MS, resolve));
      const reports = this.#failed.splice(0);
      if (this.#hits.length > 0) reports.push({ id: crypto.randomUUID(), hits: this.#hits.splice(0) });
      this.#reportPendingUntil = 0;
      try {
        for (; reports[0]; reports.shift()) await relayStub(env).takeHits(reports[0]);
        return;
      } catch (error) {
        console.warn("The relay did not take a report of hits", error);
        this.#failed.unshift(...reports);
      }
    }
  }
}
