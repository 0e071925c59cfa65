import type { Clock } from "../common/clock.ts";
import { FULL_HEADER } from "../common/internal-headers.ts";
import type { HitTally } from "./hit-tally.ts";
import { askObject, askRelay, type Visit } from "./visit.ts";

const MAX_HUBS = 20;
/** After this long the Worker tries the relay first again, so that hubs empty as a crowd leaves. */
const HINT_MS = 10_000;

/** Finds a viewer room: in the relay, or else in the first hub that has some. */
export class ViewerRouter {
  readonly #clock: Clock;
  readonly #tally: HitTally;
  #hint = { hub: 0, until: 0 };

  constructor(clock: Clock, tally: HitTally) {
    this.#clock = clock;
    this.#tally = tally;
  }

  async route(visit: Visit): Promise<Response> {
    const first = this.#clock.now() < this.#hint.until && this.#tally.hasRoom ? this.#hint.hub : 0;
    if (first > 0) {
      const refusal = this.#tally.charge(visit);
      if (refusal) return refusal;
      this.#tally.add(visit);
    }
    for (let hub = first; ; hub++) {
      const response = await (hub === 0
        ? askRelay(visit)
        : askObject(visit, visit.env.HUB.getByName(`hub-${hub}`)));
      if (hub > first) this.#hint = { hub, until: this.#clock.now() + HINT_MS };
      if (hub === MAX_HUBS || !response.headers.has(FULL_HEADER)) return response;
      await response.body?.cancel();
    }
  }
}
