import type { PageView, RequestHead } from "#shared/messages";
import { cacheKey, usedParameters } from "../../common/cache/cache-key.ts";
import { freshForMs, isShareable } from "../../common/cache/policy.ts";
import { type Clock, within } from "../../common/clock.ts";
import { SERVED_BY_HEADER, type ServedBy, visitorOf } from "../../common/internal-headers.ts";
import { LinkError } from "../../common/link-error.ts";
import { wantsPage } from "../../common/notices/notice.ts";
import { type Content, present, viewOf } from "../../common/present.ts";
import type { RateLimiter } from "../../common/rate-limiter.ts";
import { type Reader, readerOf } from "../../common/reader.ts";
import { Copies } from "../cache/copies.ts";
import type { Copy } from "../cache/copy.ts";
import type { Refresh } from "../cache/whole-pages.ts";
import type { Crowd } from "../crowd/crowd.ts";
import type { ChipLink } from "../link/chip-link.ts";
import { mayChipCount, ownHead, sharedHead } from "./request-head.ts";
import { type Outcome, SharedTransfers } from "./shared-transfers.ts";
import { Spool } from "./spool.ts";
import { type Answer, Transfer } from "./transfer.ts";
import { WorkLimit } from "./work-limit.ts";

/** How long a visitor waits for the chip when there is a copy to fall back on. */
export const REVALIDATION_PATIENCE_MS = 4000;
/** A larger file is fetched only for a visitor. */
const MAX_REFRESHED_BYTES = 1024 * 1024;

export interface ChipProxyOptions {
  readonly storage: DurableObjectStorage;
  readonly assets: Fetcher | undefined;
  readonly link: ChipLink;
  readonly clock: Clock;
  readonly crowd: Pick<Crowd, "isPresent" | "offer">;
  /** For the work that an address gives the chip. */
  readonly limiter: RateLimiter;
  /** Called for every tracked response that a visitor is given. */
  onView(view: PageView, reader: Reader, isCountedByChip: boolean): void;
}

interface Source {
  readonly content: Content;
  readonly servedBy: ServedBy;
  readonly isCountedByChip: boolean;
  readonly ageMs?: number;
}

/** Answers visitors with the chip's content, troubling the chip as little as its headers allow. */
export class ChipProxy {
  readonly copies: Copies;
  readonly #options: ChipProxyOptions;
  readonly #shared: SharedTransfers;
  readonly #limit: WorkLimit;

  constructor(options: ChipProxyOptions) {
    this.#options = options;
    this.copies = new Copies({ ...options, refresh: (key) => this.#refresh(key) });
    this.#shared = new SharedTransfers(options.link, this.copies, options.clock, options.storage.sql);
    this.#limit = new WorkLimit(options.limiter);
    options.link.watch(this.copies);
  }

  /** Throws `LinkError` when neither the chip nor a copy can answer, or `RateLimitError`. */
  async respond(request: Request): Promise<Response> {
    const { clock, crowd, onView } = this.#options;
    const url = new URL(request.url);
    const key = this.#keyOf(url);
    const twin = request.method === "POST" ? undefined : this.#keptTwin(key);
    if (twin) {
      const headers = {
        location: twin + url.search,
        "cache-control": "no-store",
        [SERVED_BY_HEADER]: "edge-stale",
      };
      return new Response(null, { status: 307, headers });
    }
    const source = await (request.method === "POST" ? this.#post(request, key) : this.#get(request, key));
    const { content, servedBy } = source;
    const response = present(request, content, servedBy, source.ageMs);
    const view = viewOf(request, content, response, visitorOf(request).country, clock.now());
    if (view) onView(view, readerOf(request), source.isCountedByChip);
    if (
      crowd.isPresent &&
      content.isKept &&
      (servedBy === "edge-stale" || freshForMs(content.head.headers) > 0)
    ) {
      crowd.offer(response, { page: content.head.page, parameters: this.#parametersOf(url) });
    }
    return response;
  }

  /** Redirects are not kept. While the chip is away, a link to `/about` must still lead to the copy of `/about/`. */
  #keptTwin(key: string): string | undefined {
    const { store } = this.copies;
    if (this.#options.link.isUp() || !/^\/[^/?][^?]*$/.test(key) || store.find(key)) return undefined;
    const twin = key.endsWith("/") ? key.slice(0, -1) : `${key}/`;
    return store.find(twin)?.head.page ? twin : undefined;
  }

  #parametersOf(url: URL): string[] {
    return usedParameters(url, this.#options.link.chip?.queries ?? []);
  }

  #keyOf(url: URL): string {
    return cacheKey(url, url.search ? this.#parametersOf(url) : []);
  }

  async #post(request: Request, key: string): Promise<Source> {
    const body = new Uint8Array(await request.arrayBuffer());
    return this.#limit.spend(request, key, undefined, () =>
      this.#askAlone(ownHead(request, key, body), body),
    );
  }

  async #get(request: Request, key: string): Promise<Source> {
    const isUp = this.#options.link.isUp();
    const copy = this.copies.store.use(key);
    if (copy && this.copies.store.isFresh(key, copy)) return this.#fromCopy(copy, "edge");
    if (copy && !isUp) {
      const stale = await this.copies.standIn(key, wantsPage(request));
      if (!stale) throw new LinkError("offline", "the chip is not linked");
      return this.#fromCopy(stale, "edge-stale");
    }
    const joined = !copy && request.method === "HEAD" ? undefined : this.#shared.join(key);
    const ask = (): Promise<Source> => this.#ask(request, key, copy, joined);
    return joined ? ask() : this.#limit.spend(request, key, copy?.head ?? this.#shared.heldHead(key), ask);
  }

  async #ask(request: Request, key: string, copy?: Copy, joined?: Promise<Outcome>): Promise<Source> {
    if (!copy && request.method === "HEAD") return this.#askAlone(ownHead(request, key));
    const standIn = (): Promise<Copy | undefined> => this.copies.standIn(key, wantsPage(request));
    const pending = joined ?? this.#shared.start(sharedHead(request, key, copy), copy);
    const servedBy = joined ? "edge" : "chip";
    const outcome = copy ? await this.#revalidate(pending, standIn) : await pending;
    if ("stale" in outcome) return this.#fromCopy(outcome.stale, "edge-stale");
    if ("confirmed" in outcome) return this.#fromCopy(outcome.confirmed, servedBy);

    const { answer } = outcome;
    const isCountedByChip = !joined && !copy && mayChipCount(request);
    const needsRange = !answer.isKept && answer.head.status === 200 && request.headers.has("range");
    if (needsRange || (joined && !isShareable(answer.head))) {
      const ask = (): Promise<Source> => this.#askAlone(ownHead(request, key, undefined, true));
      const own = await (joined ? this.#limit.spend(request, key, undefined, ask) : ask());
      return { ...own, isCountedByChip };
    }
    return { content: answer, servedBy, isCountedByChip };
  }

  async #revalidate(
    pending: Promise<Outcome>,
    standIn: () => Promise<Copy | undefined>,
  ): Promise<Outcome | { stale: Copy }> {
    try {
      const outcome = await within(this.#options.clock, REVALIDATION_PATIENCE_MS, pending);
      if (outcome && !("answer" in outcome && outcome.answer.head.status >= 500)) return outcome;
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
    }
    const stale = await standIn();
    return stale ? { stale } : pending;
  }

  /** Brings a copy up to date on no visitor's behalf. */
  async #refresh(key: string): ReturnType<Refresh> {
    try {
      const copy = this.copies.store.find(key);
      const outcome = await (this.#shared.join(key) ??
        this.#shared.start(sharedHead(undefined, key, copy), copy));
      if ("confirmed" in outcome) return "kept";
      if (await awaitIfSmall(outcome.answer)) return "kept";
      const { status } = outcome.answer.head;
      return status < 500 ? "declined" : status === 503 ? "unanswered" : "failed";
    } catch {
      return "unanswered";
    }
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

/** Resolves to whether the body has arrived for the store. Any other is given up. */
async function awaitIfSmall({ body, size, isKept }: Answer): Promise<boolean> {
  if (body.isComplete) return isKept;
  const stream = body.read({ start: 0, end: Number.POSITIVE_INFINITY });
  const isWanted = isKept && (size ?? 0) <= MAX_REFRESHED_BYTES;
  await (isWanted ? new Response(stream).arrayBuffer() : stream.cancel());
  return isWanted;
}

function contentOf({ head, size, body }: Copy): Content {
  return { head, size, body: body instanceof Uint8Array ? body : Spool.over(body, size), isKept: true };
}
