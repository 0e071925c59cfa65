import type { ServedStats, Stats } from "#shared/stats";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import type { Things } from "../things.ts";

export interface StatsSources {
  readonly things: Things;
  readonly visitors: Pick<Visitors, "total" | "today" | "countryCount">;
  readonly guestbook: { readonly approvedCount: number };
  readonly display: { readonly isOk: boolean };
  readonly timeSync: { readonly rtcOk: boolean };
}

/** Gives the stats their keys. */
type Describe = (core: Core, sources: StatsSources) => Stats;

/** Serves the stats, and pushes them to the relay on each of the link's heartbeats. */
export class StatsReporter implements LinkListener {
  readonly #core: Core;
  readonly #describe: Describe;
  readonly #sources: StatsSources;

  constructor(core: Core, sources: StatsSources, describe: Describe) {
    this.#describe = describe;
    this.#core = core;
    this.#sources = sources;
    core.link.watch(this);
  }

  onLinkUp(): void {
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    this.#core.link.sendEvent("stats", this.report());
  }

  /** The relay's last push may show what has just been withdrawn, and would be served all through an outage. */
  onLinkEvent(name: string): void {
    if (name === "withdrawal-recorded") this.onLinkBeat();
  }

  /** The report as the LAN gives it. */
  served(): ServedStats {
    return Object.assign(this.report(), { online: true, age_ms: 0 });
  }

  report(): Stats {
    return this.#describe(this.#core, this.#sources);
  }
}
