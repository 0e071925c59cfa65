import type { HeaderMap, ResponseHead } from "#shared/messages";
import type { Copy, ReadBody } from "./copy.ts";
import type { CopyStore } from "./copy-store.ts";

/** These describe the kept bytes, which a 304 does not bring. */
const BODY_HEADERS = ["content-length", "content-encoding", "transfer-encoding"];

/** A 304 with a `content-type` is a whole head, so a header that it lacks is gone. Any other only updates. */
function refreshed(old: HeaderMap, fresh: HeaderMap): HeaderMap {
  const isWhole = "content-type" in fresh;
  return Object.fromEntries([
    ...Object.entries(old).filter(([name]) => !isWhole || BODY_HEADERS.includes(name)),
    ...Object.entries(fresh).filter(([name]) => !BODY_HEADERS.includes(name)),
  ]);
}

export interface IntakeListener {
  onRenewed(copy: Copy): void;
  onClosed(): void;
}

/** One `GET` to the chip, as the store sees it. News that overtakes the answer decides what that is still good for. */
export class Intake {
  readonly key: string;
  /** The copy whose `etag` the request carries. */
  readonly copy: Copy | undefined;
  readonly #store: CopyStore;
  readonly #listener: IntakeListener;
  #standing: "current" | "outdated" | "void" = "current";
  #supersedesCopy = false;

  constructor(store: CopyStore, key: string, copy: Copy | undefined, listener: IntakeListener) {
    this.#store = store;
    this.key = key;
    this.copy = copy;
    this.#listener = listener;
  }

  /** Whether a visitor who asks now may be given this answer. */
  get isCurrent(): boolean {
    return this.#standing === "current";
  }

  /** The answer may be kept, but not as fresh. */
  outdate(): void {
    if (this.isCurrent) this.#standing = "outdated";
  }

  /** The answer must not be kept. */
  void(): void {
    this.#standing = "void";
  }

  /** Call it with the answer's head. Returns the copy, if the chip has confirmed that. */
  receive({ status, headers }: ResponseHead): Copy | undefined {
    const { copy } = this;
    if (!copy || status >= 500 || status === 429) return undefined;
    if (status !== 304) {
      this.#supersedesCopy = status !== 200 || !headers.etag || headers.etag !== copy.head.headers.etag;
      return undefined;
    }
    // Memory may have dropped the copy and loaded it again.
    const held = this.#store.find(this.key);
    if (this.#standing === "void" || held?.bodyId !== copy.bodyId) return copy;
    const head = { ...held.head, headers: refreshed(held.head.headers, headers) };
    return this.#accept(this.#store.renew(this.key, held, head));
  }

  /** Call it with a whole body that may be stored. May return where to read that from now on. */
  keep(head: ResponseHead, bytes: Uint8Array): ReadBody | undefined {
    if (this.#standing === "void") return undefined;
    this.#supersedesCopy = false;
    const kept = this.#store.put(this.key, head, bytes);
    if (kept) this.#accept(kept);
    return kept?.body instanceof Uint8Array ? undefined : kept?.body;
  }

  /** The answer may not be stored, so the copy goes too. */
  refuse({ status }: ResponseHead): void {
    this.#supersedesCopy ||= status === 200;
  }

  /** Nothing more will be kept. A copy does not outlive news of its successor, even if that never arrived whole. */
  close(): void {
    if (this.#supersedesCopy && this.#store.find(this.key)?.bodyId === this.copy?.bodyId) {
      this.#store.delete(this.key);
    }
    this.#supersedesCopy = false;
    this.#listener.onClosed();
  }

  /** Whether the chip has said that this copy is no longer the newest. */
  supersedes(copy: Copy): boolean {
    return this.#supersedesCopy && copy.bodyId === this.copy?.bodyId;
  }

  #accept(copy: Copy): Copy {
    if (this.isCurrent) this.#store.confirm(copy);
    this.#listener.onRenewed(copy);
    return copy;
  }
}
