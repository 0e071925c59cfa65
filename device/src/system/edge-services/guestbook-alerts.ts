import { WAITING_ENTRIES_PATH, type WaitingEntries } from "#shared/edge-services";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";
import type { MountListener } from "../../base/storage/storage.ts";
import { BytesBody, GeneratedBody } from "../../net/http/bodies.ts";
import { type Entry, PENDING } from "../../site/guestbook/entry.ts";
import type { Guestbook, PostListener } from "../../site/guestbook/guestbook.ts";
import { PAGE_SIZE } from "../../site/guestbook/query.ts";
import { callRelay } from "./call-relay.ts";

/** A minute. */
const BEATS_BEFORE_RETRY = 12;

type AlertsCore = Pick<Core, "storage" | "link">;

/**
 * Tells the relay of entries that wait for approval. Whenever it may have missed one, as after a boot, it gets
 * them all and skips those it knows. So the guestbook itself is the queue, and no power cut can lose an alert.
 */
export class GuestbookAlerts implements PostListener, LinkListener, MountListener {
  readonly #core: AlertsCore;
  readonly #book: Guestbook;
  #mayHaveMissed = true;
  #isBusy = false;
  #beatsToWait = 0;

  constructor(core: AlertsCore, book: Guestbook) {
    this.#core = core;
    this.#book = book;
    book.watch(this);
    core.link.watch(this);
    core.storage.watch(this);
  }

  onPosted(entry: Entry): void {
    if (this.#isBusy || !this.#core.link.isUp) this.#mayHaveMissed = true;
    else void this.#report(entry);
  }

  onMounted(): void {
    this.#mayHaveMissed = true;
  }

  onLinkUp(): void {
    this.#beatsToWait = 0;
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    if (this.#beatsToWait > 0) this.#beatsToWait--;
    else if (this.#mayHaveMissed && !this.#isBusy && this.#core.storage.available) void this.#report();
  }

  async #report(entry?: Entry): Promise<void> {
    const book = this.#book;
    const { link } = this.#core;
    this.#isBusy = true;
    try {
      if (entry) {
        const report: WaitingEntries = { entries: [entry], counts: book.counts };
        await callRelay(link, "POST", WAITING_ENTRIES_PATH, new BytesBody(JSON.stringify(report)));
        return;
      }
      this.#mayHaveMissed = false;
      await book.ready();
      // Last page first: moderation meanwhile moves entries to earlier pages, so none is skipped.
      for (let page = Math.ceil(book.counts.new / PAGE_SIZE); page > 0; page--) {
        const pieces = await book.list({ page, search: "", status: PENDING });
        await callRelay(link, "POST", WAITING_ENTRIES_PATH, new GeneratedBody(pieces));
      }
    } catch {
      // The link and the guestbook log their own failures.
      this.#mayHaveMissed = true;
      this.#beatsToWait = BEATS_BEFORE_RETRY;
    } finally {
      this.#isBusy = false;
    }
  }
}
