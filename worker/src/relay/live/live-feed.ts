import type { Bundle } from "#shared/bundles";
import { STATS_INTERVAL_MS } from "#shared/limits";
import type { PageView } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import { admit } from "../../common/live/admit.ts";
import type { LatestStats } from "../../common/live/events.ts";
import { event, greeting, linkEvent, type SiteState, statsEvent } from "../../common/live/events.ts";
import { Viewers } from "../../common/live/viewers.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import { ConsoleEvents } from "./console-events.ts";
import type { Hubs } from "./hubs.ts";
import { latestStats } from "./served-stats.ts";

const TICK_MS = 1000;

export interface LiveFeedOptions {
  readonly link: Pick<ChipLink, "chip" | "isUp">;
  readonly clock: Clock;
  readonly hubs: Hubs;
  /** Keys that the edge adds to the chip's stats. */
  extraStats(): object;
}

/** The live stream and the stats in it. All of it comes from the chip's pushes, so viewers cost it nothing. */
export class LiveFeed implements LinkListener {
  readonly #options: LiveFeedOptions;
  readonly #viewers: Viewers;
  readonly #console: ConsoleEvents;
  #statsSentAt = 0;
  #isTicking = false;

  constructor(options: LiveFeedOptions) {
    this.#options = options;
    this.#viewers = new Viewers(options.clock);
    this.#console = new ConsoleEvents(options.clock, (events) => this.#broadcast(events));
  }

  /** What `/stats` and the `stats` event hold. */
  stats(): LatestStats | undefined {
    const { link, clock, extraStats } = this.#options;
    const latest = latestStats(link, clock);
    return latest && { ...latest, clients: this.#viewerCount, ...extraStats() };
  }

  /** What `enclose` gathers follows the greeting, which announces it. */
  subscribe(request: Request, enclose?: () => Promise<Bundle>): Response {
    // Asking may take the link down, which viewers must hear of before this one is among them.
    this.#options.link.isUp();
    const response = admit(this.#viewers, request, (sendLater) => {
      void enclose?.().then((bundle) => sendLater(event("enclosed", bundle)));
      return (enclose ? event("enclosing", true) : "") + greeting(this.#siteState());
    });
    this.#startTicking();
    return response;
  }

  enlistHub(id: string): void {
    this.#options.hubs.enlist(id, () => {
      const siteState = this.#siteState();
      return [greeting(siteState), siteState];
    });
    this.#startTicking();
  }

  showView(view: PageView): void {
    this.#console.add(view, this.#viewerCount);
  }

  onLinkUp(): void {
    this.#broadcast(linkEvent(true));
  }

  onLinkDown(): void {
    this.#broadcast(linkEvent(false));
  }

  onLinkEvent(name: string): void {
    if (name === "stats" && this.#viewerCount > 0) this.#sendStats();
  }

  get #viewerCount(): number {
    return this.#viewers.count + this.#options.hubs.viewerCount;
  }

  #siteState(): SiteState {
    return { stats: this.stats(), online: this.#options.link.isUp() };
  }

  #broadcast(events: string): void {
    this.#options.hubs.publish(events, () => this.#siteState());
    this.#viewers.broadcast(events);
  }

  #sendStats(): void {
    this.#statsSentAt = this.#options.clock.now();
    this.#broadcast(statsEvent(this.stats()));
  }

  #startTicking(): void {
    if (this.#isTicking) return;
    this.#statsSentAt = this.#options.clock.now();
    this.#tick();
  }

  // Open streams keep the object awake anyway, so watching the link meanwhile is free.
  #tick(): void {
    const { link, clock } = this.#options;
    this.#isTicking = this.#viewerCount > 0;
    if (!this.#isTicking) return;
    const graceMs = link.isUp() ? TICK_MS : 0;
    if (clock.now() - this.#statsSentAt >= STATS_INTERVAL_MS + graceMs) this.#sendStats();
    clock.after(TICK_MS, () => this.#tick());
  }
}
