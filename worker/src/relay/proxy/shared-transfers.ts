import type { RequestHead, ResponseHead } from "@chipsite/shared/messages";
import { isStorable } from "../../common/cache/policy.ts";
import type { Clock } from "../../common/clock.ts";
import type { Copy, CopyStore } from "../cache/copy-store.ts";
import { type Answer, Transfer, type TransferOptions } from "./transfer.ts";

const MAX_COPY_BYTES = 16 * 1024 * 1024;
const MAX_UNSIZED_COPY_BYTES = 2 * 1024 * 1024;
/** For all bodies that are on their way into the store. The object has 128 MB. */
const MAX_ARRIVING_BYTES = 40 * 1024 * 1024;
const MAX_UNATTENDED_TRANSFERS = 2;
const REFRESHED_HEADERS = ["cache-control", "last-modified"];

/** The chip's new answer, or the copy that it confirmed. */
export type Outcome = { readonly answer: Answer } | { readonly confirmed: Copy };

interface Fetch {
  readonly key: string;
  readonly transfer: Transfer;
  readonly outcome: Promise<Outcome>;
  reservedBytes: number;
  /** The chip announced a change meanwhile, so the result may be old on arrival. */
  isOutdated: boolean;
}

/** At most one `GET` for each URL is on its way to the chip, and its result goes into the store. */
export class SharedTransfers {
  readonly #link: TransferOptions["link"];
  readonly #store: CopyStore;
  readonly #clock: Clock;
  readonly #joinable = new Map<string, Fetch>();
  readonly #running = new Set<Fetch>();

  constructor(link: TransferOptions["link"], store: CopyStore, clock: Clock) {
    this.#link = link;
    this.#store = store;
    this.#clock = clock;
  }

  join(key: string): Promise<Outcome> | undefined {
    return this.#joinable.get(key)?.outcome;
  }

  /** `copy` is the one whose `etag` is in `head`. */
  start(head: RequestHead, copy: Copy | undefined): Promise<Outcome> {
    const transfer = new Transfer({
      link: this.#link,
      clock: this.#clock,
      head,
      keeper: {
        allowance: (response, size) => this.#reserve(fetch, response, size),
        mayRunUnattended: () => this.#countUnattended() <= MAX_UNATTENDED_TRANSFERS,
        keep: (response, bytes) => {
          const kept = this.#store.put(fetch.key, response, bytes);
          if (!fetch.isOutdated) this.#store.confirm(kept);
          return kept.body instanceof Uint8Array ? undefined : kept.body;
        },
        close: () => this.#close(fetch),
      },
    });
    const outcome = transfer.answer.then((answer) => this.#settle(fetch, answer, copy));
    const fetch: Fetch = { key: head.url, transfer, outcome, reservedBytes: 0, isOutdated: false };
    this.#joinable.set(fetch.key, fetch);
    this.#running.add(fetch);
    return outcome;
  }

  /** Later visitors to URLs under `prefix` get a transfer of their own. */
  expire(prefix: string): void {
    for (const [key, fetch] of this.#joinable) {
      if (!key.startsWith(prefix)) continue;
      fetch.isOutdated = true;
      this.#joinable.delete(key);
    }
  }

  #settle(fetch: Fetch, answer: Answer, copy: Copy | undefined): Outcome {
    const { status, headers } = answer.head;
    if (copy && status === 304) {
      const refreshed = Object.entries(headers).filter(([name]) => REFRESHED_HEADERS.includes(name));
      copy.head = { ...copy.head, headers: { ...copy.head.headers, ...Object.fromEntries(refreshed) } };
      if (!fetch.isOutdated) this.#store.confirm(copy);
      return { confirmed: copy };
    }
    if (copy && !answer.isKept && status < 500 && status !== 429) this.#store.delete(fetch.key);
    return { answer };
  }

  #reserve(fetch: Fetch, head: ResponseHead, size = MAX_UNSIZED_COPY_BYTES): number | undefined {
    if (!isStorable(head) || size > MAX_COPY_BYTES) return undefined;
    const reserved = [...this.#running].reduce((total, other) => total + other.reservedBytes, 0);
    if (reserved + size > MAX_ARRIVING_BYTES) return undefined;
    fetch.reservedBytes = size;
    return size;
  }

  #countUnattended(): number {
    return [...this.#running].filter(({ transfer }) => transfer.isUnattended).length;
  }

  #close(fetch: Fetch): void {
    this.#running.delete(fetch);
    if (this.#joinable.get(fetch.key) === fetch) this.#joinable.delete(fetch.key);
  }
}
