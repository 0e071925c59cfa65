import { waitUntil } from "cloudflare:workers";
import { cacheKey, canonicalPath } from "../common/cache/cache-key.ts";
import type { Clock } from "../common/clock.ts";
import { CROWD_WINDOW_MS, type Offer, readOffer } from "../common/crowd.ts";
import { SERVED_BY_HEADER } from "../common/internal-headers.ts";
import { present, viewOf } from "../common/present.ts";
import type { HitTally } from "./hit-tally.ts";
import { type HotCopy, HotStore } from "./hot-store.ts";
import { askRelay, type Visit } from "./visit.ts";

const MAX_PATHS = 1000;

function storeKey(url: URL, { parameters }: Offer): string {
  return `${url.origin}/_hot${cacheKey(url, parameters)}`;
}

/** The Worker's half of surviving a crowd: it repeats what the relay has offered. With no crowd it is idle. */
export class HotAnswers {
  readonly #clock: Clock;
  readonly #tally: HitTally;
  readonly #offers = new Map<string, Offer>();
  #store: HotStore;
  #offeredAt = 0;

  constructor(clock: Clock, tally: HitTally) {
    this.#clock = clock;
    this.#tally = tally;
    this.#store = new HotStore(clock);
  }

  /** For `GET` only. */
  async respond(visit: Visit): Promise<Response> {
    const offer = this.#offerFor(visit.url);
    if (offer && this.#tally.hasRoom) {
      const refusal = this.#tally.charge(visit);
      if (refusal) return refusal;
      const copy = await this.#store.find(storeKey(visit.url, offer));
      if (copy) return this.#repeat(visit, copy);
    }
    const response = await askRelay(visit);
    this.#tally.settle(visit.env);
    const offered = response.status === 200 && readOffer(response.headers);
    if (offered) waitUntil(this.#keep(visit.url, offered, response.clone()));
    else if (response.status === 404) this.#offers.delete(canonicalPath(visit.url.pathname));
    return response;
  }

  #offerFor(url: URL): Offer | undefined {
    if (this.#offers.size === 0) return undefined;
    if (this.#clock.now() - this.#offeredAt >= CROWD_WINDOW_MS || this.#offers.size > MAX_PATHS) {
      this.#offers.clear();
      this.#store = new HotStore(this.#clock);
    }
    return this.#offers.get(canonicalPath(url.pathname));
  }

  async #keep(url: URL, offer: Offer, response: Response): Promise<void> {
    const storedAt = this.#clock.now();
    const headers = Object.fromEntries(response.headers);
    try {
      const body = await response.bytes();
      this.#offeredAt = storedAt;
      this.#offers.set(canonicalPath(url.pathname), offer);
      await this.#store.put(storeKey(url, offer), { headers, page: offer.page, storedAt, body });
    } catch {
      // The body was cut off, or the cache refused it. The next visitor asks the relay.
    }
  }

  #repeat(visit: Visit, { headers, page, storedAt, body }: HotCopy): Response {
    const { request, visitor } = visit;
    const now = this.#clock.now();
    const content = { head: { status: 200, headers, page }, size: body.length, body, isKept: true };
    const servedBy = headers[SERVED_BY_HEADER] === "edge-stale" ? "edge-stale" : "edge";
    const response = present(request, content, servedBy, Number(headers.age ?? 0) * 1000 + now - storedAt);
    this.#tally.add(visit, viewOf(request, content, response, visitor.country, now));
    return response;
  }
}
