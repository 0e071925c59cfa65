import { DurableObject } from "cloudflare:workers";
import { STATS_INTERVAL_MS } from "#shared/limits";
import { type Clock, systemClock } from "../common/clock.ts";
import type { HubObject } from "../common/env.ts";
import { type Env, relayStub } from "../common/env.ts";
import { admit } from "../common/live/admit.ts";
import { greeting, type SiteState } from "../common/live/events.ts";
import { Viewers } from "../common/live/viewers.ts";

/** The relay publishes at least every six seconds, unless a restart has made it forget this hub. */
export const MAX_RELAY_SILENCE_MS = 2 * STATS_INTERVAL_MS;
const CHECK_MS = 1000;

/** Holds the viewers that the relay has no room for. It stores nothing, and exists only while it has some. */
export class Hub extends DurableObject<Env> implements HubObject {
  readonly #clock: Clock;
  readonly #viewers: Viewers;
  #siteState: SiteState | undefined;
  #heardAt = 0;
  #isChecking = false;

  constructor(state: DurableObjectState, env: Env, clock: Clock = systemClock) {
    super(state, env);
    this.#clock = clock;
    this.#viewers = new Viewers(clock);
  }

  override fetch(request: Request): Response {
    const response = admit(this.#viewers, request, () => this.#greeting());
    if (!this.#siteState && this.#viewers.count === 1) void this.#enlist();
    if (!this.#isChecking) this.#check();
    return response;
  }

  /** Called by the relay. Returns the number of viewers, and at zero the relay calls no more. */
  publish(events: string, siteState: SiteState): number {
    this.#viewers.broadcast(events);
    this.#heardAt = this.#clock.now();
    this.#siteState = this.#viewers.count > 0 ? siteState : undefined;
    return this.#viewers.count;
  }

  #greeting(): string {
    if (!this.#siteState) return "";
    const { stats, online } = this.#siteState;
    const heldMs = this.#clock.now() - this.#heardAt;
    return greeting({ online, stats: stats && { ...stats, age_ms: stats.age_ms + heldMs } });
  }

  async #enlist(): Promise<void> {
    this.#heardAt = this.#clock.now();
    try {
      await relayStub(this.env).enlistHub(this.ctx.id.toString());
    } catch (error) {
      console.warn("A hub could not reach the relay", error);
      // Their pages then reconnect or poll, and learn what is wrong.
      this.#viewers.dropAll();
    }
  }

  #check(): void {
    this.#isChecking = this.#viewers.count > 0;
    if (!this.#isChecking) {
      this.#siteState = undefined;
      return;
    }
    if (this.#clock.now() - this.#heardAt >= MAX_RELAY_SILENCE_MS) void this.#enlist();
    this.#clock.after(CHECK_MS, () => this.#check());
  }
}
