import { HttpError } from "../../../common/errors.ts";
import { checkCardFormat } from "../../base/card-format/version.ts";
import type { Core } from "../../base/core.ts";
import { Pacer, paced, type Work } from "../../base/work.ts";
import { type Output, StorageError } from "../../board.ts";
import { SlowLine } from "../../net/http/slow-line.ts";
import { APPROVED, DELETED, DENIED, type Draft, type Entry, PENDING, type Status } from "./entry.ts";
import { type ModerationPage, moderationPieces } from "./moderation-list.ts";
import { PostLimiter } from "./post-limiter.ts";
import { acceptPost, type Visitor } from "./posting.ts";
import { EntryStore } from "./store/entry-store.ts";
import { GUESTBOOK_FOLDER } from "./store/segments.ts";

const MAX_WAIT_MS = 10_000;
const POLL_MS = 25;
const LOOKUPS_AT_ONCE = 3;

export type GuestbookCore = Pick<Core, "board" | "config" | "log" | "timers" | "time" | "storage" | "link">;

/** Adds another program's entries from the card to the store. Returns whether the store must be loaded again. */
export type EntryImporter = (core: GuestbookCore, store: EntryStore) => Work<boolean>;

export interface PostListener {
  /** A visitor's post is on the card and waits for approval. */
  onPosted(entry: Entry): void;
}

/** The guestbook: lets one change through at a time, and keeps the LED and the edge in step with the card. */
export class Guestbook {
  readonly core: GuestbookCore;
  /** For reading, once `ready` has resolved. */
  readonly store: EntryStore;
  /** Searches wait here, the visitors' and the owner's alike. */
  readonly searches: SlowLine;
  /** Finding an old id is slow too, and holds files open meanwhile. */
  readonly lookups: SlowLine;
  readonly #importEntries: EntryImporter;
  readonly #limiter: PostLimiter;
  readonly #listeners: PostListener[] = [];
  readonly #led: Output | undefined;
  #mounts = 0;
  #isLoaded = false;
  #isBusy = false;
  #loadFailure: unknown;
  #announcedDigest = 0;

  constructor(core: GuestbookCore, importEntries: EntryImporter) {
    this.#importEntries = importEntries;
    this.core = core;
    this.store = new EntryStore(core);
    this.searches = new SlowLine(core.timers, 1);
    this.lookups = new SlowLine(core.timers, LOOKUPS_AT_ONCE);
    this.#limiter = new PostLimiter(core.board);
    try {
      if (core.config.notify_led !== null) this.#led = core.board.io.openOutput(core.config.notify_led, 0);
    } catch (error) {
      core.log.failure("notify_led", error);
    }
    core.storage.watch(this);
  }

  get approvedCount(): number {
    return this.store.totals.count(APPROVED);
  }

  /** As last known, so it also answers while the card is out. `new` is the pending entries. */
  get counts(): Readonly<Record<"new" | "approved" | "denied" | "all", number>> {
    const { totals } = this.store;
    return {
      new: totals.count(PENDING),
      approved: totals.count(APPROVED),
      denied: totals.count(DENIED),
      all: totals.count(),
    };
  }

  watch(listener: PostListener): void {
    this.#listeners.push(listener);
  }

  /** Reads the card afresh. */
  onMounted(): void {
    this.#mounts++;
    this.#isLoaded = false;
    if (!this.#isBusy) this.#startLoading();
  }

  /** Resolves once the store can be read. Rejects if the card fails, or after ten seconds. */
  ready(): Promise<void> {
    return this.#when();
  }

  /** Stores a valid draft and gives its entry's status, or rejects with an `HttpError` that says why not. */
  async post(draft: Draft, visitor: Visitor): Promise<Status | undefined> {
    const post = await this.#when(acceptPost(this.core, this.store, this.#limiter, draft, visitor));
    if (!post?.isNew) return post?.entry.status;
    for (const listener of this.#listeners) {
      try {
        listener.onPosted(post.entry);
      } catch (error) {
        this.core.log.failure("guestbook", error);
      }
    }
    return PENDING;
  }

  /** Resolves to false if there is no such entry. A deleted one cannot be brought back. */
  async setStatus(id: string, status: Status): Promise<boolean> {
    return (await this.#when(this.#moderate(id, status))) === true;
  }

  /** The pieces of a JSON page of entries, for the owner's eyes only. */
  async list(page: ModerationPage): Promise<Generator<string, void>> {
    await this.ready();
    return paced(moderationPieces(this.store, page, this.counts), this.core.timers);
  }

  *#moderate(id: string, status: Status): Work<boolean> {
    const entry = yield* this.store.find(id);
    if (!entry || entry.status === DELETED) return entry?.status === status;
    if (entry.status === status) return true;
    const wasPublic = entry.status === APPROVED;
    try {
      yield* this.store.setStatus(entry, status);
    } finally {
      if (wasPublic) for (const prefix of ["/guestbook/", "/guestbook.rss"]) this.core.link.withdraw(prefix);
    }
    return true;
  }

  *#load(): Work {
    checkCardFormat(this.store.volume);
    yield* this.store.load();
    if (yield* this.#importEntries(this.core, this.store)) yield* this.store.load();
    this.#isLoaded = true;
  }

  #startLoading(): void {
    this.#loadFailure = undefined;
    const mounts = this.#mounts;
    this.#run(this.#load()).catch((error: unknown) => {
      if (mounts !== this.#mounts) return;
      this.#loadFailure = error;
      this.core.log.failure("guestbook", error);
    });
  }

  /** Waits until the store is loaded and, if there is a change to make, until no other is under way. */
  async #when<Result>(change?: Work<Result>): Promise<Result | undefined> {
    for (let waitedMs = 0; waitedMs < MAX_WAIT_MS; waitedMs += POLL_MS) {
      this.core.storage.requireVolume();
      if (!this.#isLoaded && !this.#isBusy) {
        if (waitedMs > 0 && this.#loadFailure) throw this.#loadFailure;
        this.#startLoading();
      }
      if (this.#isLoaded && !(change && this.#isBusy)) return change && this.#run(change);
      await this.core.timers.pause(POLL_MS);
    }
    throw new HttpError(503, "The guestbook is busy with its card. Please try again in a minute.");
  }

  async #run<Result>(work: Work<Result>): Promise<Result> {
    const mounts = this.#mounts;
    const pacer = new Pacer(this.core.timers);
    this.#isBusy = true;
    try {
      let step = work.next();
      while (!step.done) {
        if (pacer.isTurnOver()) await this.core.timers.pause(0);
        const isSameCard = mounts === this.#mounts && this.core.storage.available;
        step = isSameCard ? work.next() : work.throw(new StorageError("absent", GUESTBOOK_FOLDER));
      }
      return step.value;
    } catch (error) {
      // Anything but a refusal may have stopped half-way.
      if (!(error instanceof HttpError)) this.#isLoaded = false;
      throw error;
    } finally {
      this.#isBusy = false;
      this.#publish();
      if (mounts !== this.#mounts) this.#startLoading();
    }
  }

  #publish(): void {
    const { totals } = this.store;
    this.#led?.write(totals.count(PENDING) > 0 ? 1 : 0);
    if (totals.digest !== this.#announcedDigest) this.core.link.announceChange("/guestbook");
    this.#announcedDigest = totals.digest;
  }
}
