import { CONSOLE_LENGTH } from "#shared/limits";
import type { PageView } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import { event } from "../../common/live/events.ts";
import { MAX_VIEWERS } from "../../common/live/viewers.ts";

const MIN_DELAY_MS = 100;
const MAX_DELAY_MS = 1000;
const MAX_EVENTS_PER_WRITE = 1000;
/** Views times viewers, for one write. A full object still gets a whole console's worth. */
const MAX_DELIVERIES = CONSOLE_LENGTH * MAX_VIEWERS;

/** Gathers page views into few writes. The more viewers, the fewer writes; in a flood, only the latest views. */
export class ConsoleEvents {
  readonly #clock: Clock;
  readonly #send: (events: string) => void;
  #views: PageView[] = [];

  constructor(clock: Clock, send: (events: string) => void) {
    this.#clock = clock;
    this.#send = send;
  }

  add(view: PageView, viewerCount: number): void {
    if (viewerCount === 0) return;
    if (this.#views.push(view) > 1) return;
    const share = Math.min(1, viewerCount / MAX_VIEWERS);
    const limit = Math.min(MAX_EVENTS_PER_WRITE, Math.floor(MAX_DELIVERIES / (share * MAX_VIEWERS)));
    this.#clock.after(Math.max(MIN_DELAY_MS, share * MAX_DELAY_MS), () => {
      const latest = this.#views.slice(-limit);
      this.#views = [];
      this.#send(latest.map((each) => event("console", each)).join(""));
    });
  }
}
