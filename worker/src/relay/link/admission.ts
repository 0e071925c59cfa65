import type { RequestHead } from "#shared/messages";
import { LinkError } from "../../common/link-error.ts";

/** An answer that is longer than this is bulk. */
export const SMALL_ANSWER_BYTES = 64 * 1024;
/** What bulk that can be resumed may send before it gives way to other long work. */
export const BULK_TURN_BYTES = 128 * 1024;
export const MAX_QUEUED_REQUESTS = 1024;
export const MAX_QUEUED_PER_VISITOR = 256;
const SEARCH = /[?&]q=[^&]/;

/** Bulk and searches are long work. Any other request is small until its answer shows otherwise. */
type Lane = "small" | "bulk" | "search";

/** One request's place: in the queue, and then on a stream. */
export class Claim {
  /** Seeks in a file count apart from the request that found it. */
  readonly path: string;
  /** The relay's own requests, for parts of a file, count as that file's. */
  readonly visitor: string;
  /** A page, a post or a seek, for which somebody is looking at an empty window. */
  readonly isUrgent: boolean;
  lane: Lane;
  /** The queue is in this order. */
  turn = 0;

  constructor({ method, url, headers, address }: RequestHead, isBulk: boolean) {
    const isSeek = !isBulk && headers.range !== undefined;
    this.path = url.split("?", 1)[0] + (isSeek ? "#seek" : "");
    this.visitor = address ?? this.path;
    this.isUrgent = isSeek || method === "POST" || (headers.accept?.startsWith("text/html") ?? false);
    if (isBulk) this.lane = "bulk";
    else this.lane = SEARCH.test(url) ? "search" : "small";
  }
}

/**
 * Decides who gets the chip's streams. Long work has at most half of them, and searches one. Visitors take
 * turns, and the last free stream is kept for a visitor and a path that have none.
 */
export class Admission<Waiter extends { readonly claim: Claim }> {
  readonly #maxStreams: number;
  readonly #maxLong: number;
  readonly #running = new Set<Claim>();
  #queue: Waiter[] = [];
  #turn = 0;

  constructor(maxStreams: number) {
    this.#maxStreams = maxStreams;
    this.#maxLong = Math.max(1, Math.floor(maxStreams / 2));
  }

  get isCongested(): boolean {
    return this.#queue.length > 0;
  }

  /** Throws `LinkError` when the queue is full. Bulk has been admitted once already, and always finds room. */
  add(waiter: Waiter): void {
    const { claim } = waiter;
    const own = this.#queue.filter((other) => other.claim.visitor === claim.visitor);
    const isFull = this.#queue.length >= MAX_QUEUED_REQUESTS || own.length >= MAX_QUEUED_PER_VISITOR;
    if (isFull && claim.lane !== "bulk") throw new LinkError("busy", "queue full");
    // A page need not wait for the same visitor's pictures, only for their other pages.
    const before = own.findLast((other) => other.claim.isUrgent || !claim.isUrgent);
    claim.turn = Math.max(this.#turn, claim.lane === "bulk" ? 0 : (before?.claim.turn ?? 0)) + 1;
    const rank = ({ turn, isUrgent }: Claim): number => turn - (isUrgent ? 0.5 : 0);
    this.#queue.splice(this.#queue.findLastIndex((other) => rank(other.claim) <= rank(claim)) + 1, 0, waiter);
  }

  /** Takes the first waiter that may have a stream now. Its claim runs until it is released. */
  next(): Waiter | undefined {
    if (this.#running.size >= this.#maxStreams) return undefined;
    const running = [...this.#running];
    const index = this.#queue.findIndex(({ claim }) => this.#mayStart(claim, running));
    const [waiter] = index < 0 ? [] : this.#queue.splice(index, 1);
    if (!waiter) return undefined;
    this.#turn = Math.max(this.#turn, waiter.claim.turn);
    this.#running.add(waiter.claim);
    return waiter;
  }

  release(claim: Claim): void {
    this.#running.delete(claim);
  }

  /** Takes the waiters that `isOver` out of the queue. */
  remove(isOver: (waiter: Waiter) => boolean): Waiter[] {
    const removed = this.#queue.filter(isOver);
    if (removed.length > 0) this.#queue = this.#queue.filter((waiter) => !isOver(waiter));
    return removed;
  }

  /** Whether a running request may go on as bulk, having sent this much. If so, it counts as bulk from now on. */
  allowsBulk(claim: Claim, sentBytes: number): boolean {
    const others = [...this.#running].filter((other) => other !== claim);
    const long = others.filter(({ lane }) => lane !== "small");
    if (long.length >= this.#maxLong) return false;
    // With a single stream, there is none to leave for small answers.
    const isWanted = this.#queue.some(({ claim: waiting }) =>
      waiting.lane === "small" ? this.#maxStreams === 1 : this.#hasLane(waiting, long),
    );
    if (isWanted && (claim.lane === "small" || sentBytes >= BULK_TURN_BYTES)) return false;
    if (claim.lane === "small") claim.lane = "bulk";
    return true;
  }

  #hasLane(claim: Claim, long: readonly Claim[]): boolean {
    if (long.length >= this.#maxLong) return false;
    return claim.lane === "bulk" || !long.some(({ lane }) => lane === "search");
  }

  #mayStart(claim: Claim, running: readonly Claim[]): boolean {
    const isLast = running.length === this.#maxStreams - 1;
    if (claim.lane !== "small") {
      const long = running.filter(({ lane }) => lane !== "small");
      return this.#hasLane(claim, long) && !(isLast && long.length > 0);
    }
    const competes = ({ lane, path, visitor, isUrgent }: Claim): boolean =>
      lane === "small" &&
      (path === claim.path || (visitor === claim.visitor && (isUrgent || !claim.isUrgent)));
    return !(isLast && running.some(competes));
  }
}
