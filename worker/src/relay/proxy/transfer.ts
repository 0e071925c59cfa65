import type { RequestHead, ResponseHead } from "#shared/messages";
import { type Clock, within } from "../../common/clock.ts";
import { LinkError } from "../../common/link-error.ts";
import { hasBody, type StreamedBody } from "../../common/present.ts";
import type { ReadBody } from "../cache/copy.ts";
import { SMALL_ANSWER_BYTES } from "../link/admission.ts";
import type { ChipLink } from "../link/chip-link.ts";
import type { Stream } from "../link/stream.ts";
import { Spool } from "./spool.ts";

/** How far the chip may run ahead of a visitor, for a body that is not being kept. */
export const WINDOW_BYTES = 512 * 1024;
export const MAX_STALL_MS = 10_000;
const STALL_CHECK_MS = 250;

/** Decides what becomes of a body that may be worth storing. */
export interface Keeper {
  /** Takes over the stream, if it carries a file that is better fetched in parts. */
  adopt(head: ResponseHead, size: number, stream: Stream): Answer | undefined;
  /** How many bytes of this response to hold on to. Undefined: do not keep it. */
  allowance(head: ResponseHead, size: number | undefined): number | undefined;
  /** Whether to carry on although nobody is reading. */
  mayRunUnattended(): boolean;
  /** May return where to read the body from now on. */
  keep(head: ResponseHead, body: Uint8Array): ReadBody | undefined;
  /** Nobody may join from here on. */
  close(): void;
}

export interface Answer {
  readonly head: ResponseHead;
  readonly size: number | undefined;
  readonly body: StreamedBody & { readonly isComplete: boolean };
  /** Whether the whole body stays available, so that any range of it can be read. */
  readonly isKept: boolean;
}

export interface TransferOptions {
  readonly link: Pick<ChipLink, "request" | "isCongested" | "allowsBulk">;
  readonly clock: Clock;
  readonly head: RequestHead;
  readonly body?: Uint8Array;
  readonly keeper?: Keeper;
}

function declaredSize({ headers }: ResponseHead): number | undefined {
  const length = headers["content-length"];
  return length !== undefined && /^\d{1,15}$/.test(length) ? Number(length) : undefined;
}

/** One request to the chip. Its body is drawn into a spool at the link's pace, not at a visitor's. */
export class Transfer {
  /** Rejects with `LinkError`. */
  readonly answer: Promise<Answer>;
  readonly #options: TransferOptions;
  readonly #spool = new Spool(() => this.#onReaderLost());
  #stream: Stream | undefined;
  #allowance: number | undefined;

  constructor(options: TransferOptions) {
    this.#options = options;
    this.answer = this.#start();
  }

  get isUnattended(): boolean {
    return this.#allowance !== undefined && !this.#spool.hasReaders;
  }

  async #start(isBulk = false): Promise<Answer> {
    const { link, head: request, body, keeper } = this.#options;
    try {
      const stream = await link.request(isBulk ? { ...request, uncounted: true } : request, body, isBulk);
      this.#stream = stream;
      const head = await stream.response();
      const size = declaredSize(head);
      const expected = hasBody(request.method, head.status) ? size : 0;
      const adopted = expected && keeper?.adopt(head, expected, stream);
      if (adopted) {
        keeper?.close();
        return adopted;
      }
      const isLong = request.method === "GET" && (expected ?? 0) > SMALL_ANSWER_BYTES;
      if (isLong && !isBulk && !link.allowsBulk(stream)) {
        // It could not be resumed later, so it waits for its turn before anybody has seen a byte.
        stream.reset(new LinkError("busy", "bulk must wait"));
        return await this.#start(true);
      }
      this.#allowance = keeper?.allowance(head, size);
      if (this.#allowance === undefined) keeper?.close();
      // A small response arrives in one message, and is then complete before anyone sees it.
      if (!this.#draw(stream, head, expected)) void this.#pump(stream, head, expected);
      return { head, size, body: this.#spool, isKept: this.#allowance !== undefined };
    } catch (error) {
      this.#abort(error);
      throw error;
    }
  }

  /** Moves what has arrived into the spool, and returns whether that was all. */
  #draw(stream: Stream, head: ResponseHead, expected: number | undefined): boolean {
    const spool = this.#spool;
    const bytes = stream.take();
    const length = spool.length + bytes.length;
    if (expected !== undefined && (stream.isDrained ? length !== expected : length > expected)) {
      throw new LinkError("broken", "body differs from its content-length");
    }
    spool.append(bytes);
    const { keeper } = this.#options;
    if (this.#allowance !== undefined && length > this.#allowance) {
      this.#allowance = undefined;
      keeper?.close();
    }
    if (!stream.isDrained) return false;
    spool.complete(this.#allowance === undefined ? undefined : keeper?.keep(head, spool.bytes()));
    keeper?.close();
    return true;
  }

  async #pump(stream: Stream, head: ResponseHead, expected: number | undefined): Promise<void> {
    try {
      for (;;) {
        await stream.readable();
        if (this.#draw(stream, head, expected)) return;
        if (this.#allowance === undefined) await this.#waitForReaders();
        if (this.#spool.hasReaders || this.#spool.length === expected) continue;
        if (this.#allowance === undefined || !this.#options.keeper?.mayRunUnattended()) {
          throw new LinkError("broken", "nobody is reading");
        }
      }
    } catch (error) {
      this.#abort(error);
    }
  }

  /** A visitor who lags may hold a stream only for a while, and not at all when others wait for one. */
  async #waitForReaders(): Promise<void> {
    const { clock, link } = this.#options;
    const deadline = clock.now() + MAX_STALL_MS;
    while (this.#spool.length > WINDOW_BYTES && this.#spool.trim() > WINDOW_BYTES) {
      await within(clock, STALL_CHECK_MS, this.#spool.progress.wait());
      if (link.isCongested || clock.now() >= deadline) this.#spool.dropLaggards(WINDOW_BYTES);
    }
  }

  // A player that got the range it asked for will be back for the rest.
  #onReaderLost(): void {
    const spool = this.#spool;
    if (spool.hasReaders || spool.isComplete) return;
    if (this.#allowance !== undefined && spool.hasSatisfiedReader) return;
    this.#abort(new LinkError("broken", "the visitor left"));
  }

  #abort(cause: unknown): void {
    if (!(cause instanceof LinkError)) console.error("A transfer failed", cause);
    const error = cause instanceof LinkError ? cause : new LinkError("broken", "the relay failed");
    this.#allowance = undefined;
    this.#options.keeper?.close();
    this.#spool.fail(error);
    this.#stream?.reset(error);
  }
}
