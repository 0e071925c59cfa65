import { Hono } from "hono";
import { COPIES_PATH } from "#shared/edge-services";
import { isRecord } from "#shared/json";
import type { Clock } from "../../common/clock.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import type { Copy } from "./copy.ts";
import { CopyStore } from "./copy-store.ts";
import { Intake } from "./intake.ts";
import { staticFiles } from "./static-files.ts";
import { type Refresh, WholePages } from "./whole-pages.ts";
import { withdrawnKeys } from "./withdrawn-keys.ts";

/** A chip that leaves this many unanswered is without its card, or busy, and is asked again later. */
const MAX_UNANSWERED = 3;
/** It doubles for as long as copies stay in doubt. */
export const RECHECK_PAUSE_MS = 30_000;
const MAX_RECHECK_PAUSE_MS = 30 * 60_000;

export interface CopiesOptions {
  readonly storage: DurableObjectStorage;
  readonly link: Pick<ChipLink, "isUp" | "sendEvent">;
  readonly clock: Clock;
  readonly assets: Fetcher | undefined;
  readonly refresh: Refresh;
}

/** Whatever else holds bytes of the chip's, and so must hear the same news. */
export interface Holder {
  doubt(covers: (key: string) => boolean): void;
  clear(): void;
}

/** The edge's copies, kept true to the chip's news. A copy may be old, but never withdrawn or superseded. */
export class Copies implements LinkListener {
  readonly store: Pick<CopyStore, "find" | "use" | "isFresh" | "takes">;
  readonly #store: CopyStore;
  readonly #options: CopiesOptions;
  readonly #pages: WholePages;
  readonly #intakes = new Set<Intake>();
  readonly #holders: Holder[] = [];
  /** The doubted keys that are still to be asked for, while that is under way. */
  #toRecheck: string[] | undefined;
  #recheckAt = 0;
  #pauseMs = RECHECK_PAUSE_MS;

  constructor(options: CopiesOptions) {
    this.#options = options;
    this.store = this.#store = new CopyStore(options.storage, options.clock);
    this.#pages = new WholePages(this.#store, options.refresh, staticFiles(options.assets));
  }

  watch(holder: Holder): void {
    this.#holders.push(holder);
  }

  /** Call it as a `GET` leaves for the chip. An earlier one for this key could now arrive after it, so is void. */
  expect(key: string, copy: Copy | undefined, isForBrowser = true): Intake {
    for (const earlier of this.#intakes) if (earlier.key === key) earlier.void();
    const intake: Intake = new Intake(this.#store, key, copy, {
      onRenewed: ({ head }) => {
        if (!isForBrowser || !head.headers["content-type"]?.startsWith("text/html")) return;
        this.#pages.complete(key).catch((error) => console.warn("A page could not be completed", error));
      },
      onClosed: () => this.#intakes.delete(intake),
    });
    this.#intakes.add(intake);
    return intake;
  }

  /** The copy that may stand in for a chip that cannot answer. For a browser, a page must be whole. */
  async standIn(key: string, isForBrowser: boolean): Promise<Copy | undefined> {
    if (isForBrowser && !(await this.#pages.isWhole(key))) return undefined;
    const copy = this.#store.find(key);
    if (!copy || this.#store.isDoubted(copy) || !this.#store.doubts.isComplete()) return undefined;
    return [...this.#intakes].some((intake) => intake.supersedes(copy)) ? undefined : copy;
  }

  /** Deletes every copy. Returns whether storage took that. */
  purge(): boolean {
    for (const intake of this.#intakes) intake.void();
    for (const holder of this.#holders) holder.clear();
    return this.#store.clear();
  }

  services(): Hono {
    return new Hono().delete(COPIES_PATH, (c) => c.body(null, this.purge() ? 204 : 507));
  }

  onLinkUp(): void {
    this.#expire("/");
    this.#recheckAt = 0;
  }

  onLinkDown(): void {
    this.#expire("/");
    this.#store.saveForOutage();
  }

  onLinkEvent(name: string, data: unknown): void {
    if (name === "changed" && isRecord(data) && typeof data.prefix === "string") {
      this.#expire(data.prefix);
      if (typeof data.withdrawal === "number") this.#withdraw(data.prefix, data.withdrawal);
    }
    // The chip's pushes are the beat of this, so it needs no timer.
    if (name !== "stats" || this.#toRecheck) return;
    if (this.#options.clock.now() >= this.#recheckAt) this.#recheck();
    this.#store.doubts.save();
  }

  #expire(prefix: string): void {
    this.#store.expire((key) => key.startsWith(prefix));
    for (const intake of this.#intakes) if (intake.key.startsWith(prefix)) intake.outdate();
    for (const holder of this.#holders) holder.doubt((key) => key.startsWith(prefix));
  }

  #withdraw(prefix: string, id: number): void {
    const covers = withdrawnKeys(prefix);
    this.#pauseMs = RECHECK_PAUSE_MS;
    for (const intake of this.#intakes) if (covers(intake.key)) intake.void();
    for (const holder of this.#holders) holder.doubt(covers);
    if (this.#store.doubt(covers)) this.#options.link.sendEvent("withdrawal-recorded", { id });
    this.#recheck();
  }

  /** Asks the chip about each doubted copy now, as it may be away by the time that a visitor does. */
  #recheck(): void {
    const keys = this.#store.doubtedKeys();
    if (keys.length === 0) return;
    const isRunning = this.#toRecheck !== undefined;
    this.#toRecheck = keys;
    if (!isRunning) this.#askInTurn().catch((error) => console.error("Rechecking copies failed", error));
  }

  async #askInTurn(): Promise<void> {
    const { link, clock, refresh } = this.#options;
    try {
      for (let unanswered = 0; unanswered < MAX_UNANSWERED && link.isUp(); ) {
        const key = this.#toRecheck?.shift();
        if (key === undefined) break;
        const copy = this.#store.find(key);
        if (copy && this.#store.isDoubted(copy) && (await refresh(key)) === "unanswered") unanswered++;
      }
    } finally {
      this.#toRecheck = undefined;
      this.#recheckAt = link.isUp() ? clock.now() + this.#pauseMs : 0;
      this.#pauseMs = Math.min(2 * this.#pauseMs, MAX_RECHECK_PAUSE_MS);
      this.#store.doubts.save();
    }
  }
}
