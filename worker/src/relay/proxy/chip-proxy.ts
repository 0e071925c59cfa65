import { isRecord } from "@chipsite/shared/json";
import type { PageView, RequestHead } from "@chipsite/shared/messages";
import { cacheKey, usedParameters } from "../../common/cache/cache-key.ts";
import { freshForMs, isImmutableAsset, isShareable } from "../../common/cache/policy.ts";
import { type Clock, within } from "../../common/clock.ts";
import { type ServedBy, visitorOf } from "../../common/internal-headers.ts";
import { LinkError } from "../../common/link-error.ts";
import { type Content, present, viewOf } from "../../common/present.ts";
import { type Copy, CopyStore } from "../cache/copy-store.ts";
import type { Crowd } from "../crowd/crowd.ts";
import type { ChipLink } from "../link/chip-link.ts";
import { ownHead, sharedHead } from "./request-head.ts";
import { type Outcome, SharedTransfers } from "./shared-transfers.ts";
import { Spool } from "./spool.ts";
import { Transfer } from "./transfer.ts";

/** How long a visitor waits for the chip when there is a copy to fall back on. */
export const REVALIDATION_PATIENCE_MS = 4000;

export interface ChipProxyOptions {
  readonly storage: DurableObjectStorage;
  readonly link: ChipLink;
  readonly clock: Clock;
  readonly crowd: Pick<Crowd, "isPresent" | "offer">;
  /** Called for every tracked response that a visitor is given. */
  onView(view: PageView, isCountedByChip: boolean): void;
}

interface Source {
  readonly content: Content;
  readonly servedBy: ServedBy;
  readonly isCountedByChip: boolean;
  readonly ageMs?: number;
}

/** Answers visitors with the chip's content, troubling the chip as little as its headers allow. */
export class ChipProxy {
  readonly #options: ChipProxyOptions;
  readonly #store: CopyStore;
  readonly #shared: SharedTransfers;

  constructor(options: ChipProxyOptions) {
    this.#options = options;
    this.#store = new CopyStore(options.storage, options.clock);
    this.#shared = new SharedTransfers(options.link, this.#store, options.clock);
    options.link.watch({
      onLinkUp: () => this.#expire("/"),
      onLinkDown: () => this.#expire("/"),
      onLinkEvent: (name, data) => {
        if (name === "changed" && isRecord(data) && typeof data.prefix === "string")
          this.#expire(data.prefix);
      },
    });
  }

  /** Whether this request can be answered for ever without the chip. */
  hasImmutableCopy(request: Request): boolean {
    const key = this.#keyOf(new URL(request.url));
    const directives = this.#store.find(key)?.head.headers["cache-control"];
    return request.method !== "POST" && isImmutableAsset(key, directives);
  }

  /** Throws `LinkError` when neither the chip nor a copy can answer. */
  async respond(request: Request): Promise<Response> {
    const { clock, crowd, onView } = this.#options;
    const url = new URL(request.url);
    const key = this.#keyOf(url);
    const source = await (request.method === "POST" ? this.#post(request, key) : this.#get(request, key));
    const { content, servedBy } = source;
    const response = present(request, content, servedBy, source.ageMs);
    const view = viewOf(request, content, response, visitorOf(request).country, clock.now());
    if (view) onView(view, source.isCountedByChip);
    if (
      crowd.isPresent &&
      content.isKept &&
      (servedBy === "edge-stale" || freshForMs(content.head.headers) > 0)
    ) {
      crowd.offer(response, { page: content.head.page, parameters: this.#parametersOf(url) });
    }
    return response;
  }

  #parametersOf(url: URL): string[] {
    return usedParameters(url, this.#options.link.chip?.queries ?? []);
  }

  #keyOf(url: URL): string {
    return cacheKey(url, url.search ? this.#parametersOf(url) : []);
  }

  #expire(prefix: string): void {
    this.#store.expire(prefix);
    this.#shared.expire(prefix);
  }

  async #post(request: Request, key: string): Promise<Source> {
    const body = new Uint8Array(await request.arrayBuffer());
    return this.#askAlone(ownHead(request, key, body), body);
  }

  async #get(request: Request, key: string): Promise<Source> {
    const isUp = this.#options.link.isUp();
    const copy = this.#store.find(key);
    if (copy && this.#store.isFresh(key, copy)) return this.#fromCopy(copy, "edge");
    if (copy && !isUp) return this.#fromCopy(copy, "edge-stale");
    if (!copy && request.method === "HEAD") return this.#askAlone(ownHead(request, key));

    const joined = this.#shared.join(key);
    const pending = joined ?? this.#shared.start(sharedHead(request, key, copy), copy);
    const servedBy = joined ? "edge" : "chip";
    const outcome = copy ? await this.#revalidate(pending, copy) : await pending;
    if ("stale" in outcome) return this.#fromCopy(outcome.stale, "edge-stale");
    if ("confirmed" in outcome) return this.#fromCopy(outcome.confirmed, servedBy);

    const { answer } = outcome;
    const isCountedByChip = !joined && !copy;
    const needsRange = !answer.isKept && answer.head.status === 200 && request.headers.has("range");
    if (needsRange || (joined && !isShareable(answer.head))) {
      const own = await this.#askAlone(ownHead(request, key, undefined, true));
      return { ...own, isCountedByChip };
    }
    return { content: answer, servedBy, isCountedByChip };
  }

  async #revalidate(pending: Promise<Outcome>, copy: Copy): Promise<Outcome | { stale: Copy }> {
    try {
      const outcome = await within(this.#options.clock, REVALIDATION_PATIENCE_MS, pending);
      if (outcome && !("answer" in outcome && outcome.answer.head.status >= 500)) return outcome;
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
    }
    return { stale: copy };
  }

  async #askAlone(head: RequestHead, body?: Uint8Array): Promise<Source> {
    const { link, clock } = this.#options;
    const content = await new Transfer({ link, clock, head, body }).answer;
    return { content, servedBy: "chip", isCountedByChip: true };
  }

  #fromCopy(copy: Copy, servedBy: ServedBy): Source {
    const ageMs = this.#options.clock.now() - copy.checkedAt;
    return { content: contentOf(copy), servedBy, isCountedByChip: false, ageMs };
  }
}

function contentOf({ head, size, body }: Copy): Content {
  return { head, size, body: body instanceof Uint8Array ? body : Spool.over(body, size), isKept: true };
}
