import { INITIAL_CHIP_CREDIT_BYTES } from "#shared/limits";
import type { HeaderMap, ResponseHead } from "#shared/messages";
import type { ByteRange } from "../../../common/cache/conditions.ts";
import { LinkError } from "../../../common/link-error.ts";
import { Signal } from "../../../common/signal.ts";
import type { ChipLink } from "../../link/chip-link.ts";
import type { Stream } from "../../link/stream.ts";
import type { SparseBody } from "./sparse-body.ts";

/** How far the chip may run ahead of a visitor. */
export const READ_AHEAD_BYTES = 2 * 1024 * 1024;
/** A byte this little ahead of a running part comes as soon by waiting for it. */
const NEAR_BYTES = INITIAL_CHIP_CREDIT_BYTES;

/** A range that is on its way. Its start moves as bytes arrive. */
export interface Part {
  start: number;
  readonly end: number;
  error?: unknown;
}

export interface PartFetcherOptions {
  readonly link: Pick<ChipLink, "request" | "allowsBulk">;
  readonly key: string;
  readonly etag: string;
  readonly body: SparseBody;
  /** What each visitor has yet to read. */
  readonly readers: ReadonlySet<ByteRange>;
  /** The chip has another version of the file, or none. */
  onWithdrawn(): void;
  onPartEnded(): void;
}

/**
 * Asks the chip for the parts of one file that visitors wait for. To stop a part, it withholds credit and
 * resets the stream once that is used up, so that no byte on the link is wasted.
 */
export class PartFetcher {
  /** Notified when bytes arrive or a part ends. */
  readonly progress = new Signal();
  readonly #options: PartFetcherOptions;
  readonly #parts = new Set<Part>();
  readonly #streams = new Set<Stream>();
  #isClosed = false;

  constructor(options: PartFetcherOptions) {
    this.#options = options;
  }

  /** Takes on a stream that carries the whole body. */
  adopt(stream: Stream): void {
    void this.#run({ start: 0, end: this.#options.body.size }, true, stream);
  }

  /** The part that will bring this missing byte. A new one starts as a small request unless it is bulk. */
  partFor(offset: number, isBulk: boolean): Part {
    const parts = [...this.#parts];
    const near = parts.find(
      ({ start, end }) => start <= offset && offset < Math.min(end, start + NEAR_BYTES),
    );
    if (near) return near;
    const { body } = this.#options;
    const end = Math.min(body.size, ...parts.map(({ start }) => start).filter((start) => start > offset));
    const part = { start: offset, end: body.firstHeld({ start: offset, end }) };
    void this.#run(part, isBulk);
    return part;
  }

  /** Rejects unless the chip still has this version. */
  async check(): Promise<void> {
    const stream = await this.#open({ start: 0, end: 1 }, false);
    stream.reset(new LinkError("broken", "checked"));
  }

  /** Nothing is written to the body after this. */
  close(error: LinkError): void {
    this.#isClosed = true;
    for (const stream of this.#streams) stream.reset(error);
  }

  async #run(part: Part, isBulk: boolean, first?: Stream): Promise<void> {
    this.#parts.add(part);
    try {
      await this.#draw(part, first ?? (await this.#open(part, isBulk)));
      while (this.#wantedBytes(part) > 0) await this.#draw(part, await this.#open(part, true));
    } catch (error) {
      part.error = error;
    }
    this.#parts.delete(part);
    this.progress.notify();
    this.#options.onPartEnded();
  }

  async #open({ start, end }: ByteRange, isBulk: boolean): Promise<Stream> {
    const { link, key, etag, body, onWithdrawn } = this.#options;
    const headers: HeaderMap = { range: `bytes=${start}-${end - 1}`, "if-range": etag };
    const stream = await link.request(
      { method: "GET", url: key, headers, uncounted: true },
      undefined,
      isBulk,
    );
    const head = await stream.response();
    const isSame = head.status === 206 && head.headers.etag === etag;
    if (isSame && head.headers["content-range"] === `bytes ${start}-${end - 1}/${body.size}`) return stream;
    const error = new LinkError("broken", "the file is not as it was");
    stream.reset(error);
    if (isVerdict(head)) onWithdrawn();
    throw error;
  }

  /** Returns when the part is complete, is no longer wanted, or has had its turn. */
  async #draw(part: Part, stream: Stream): Promise<void> {
    const { link, body } = this.#options;
    const from = part.start;
    this.#streams.add(stream);
    try {
      do {
        await stream.readable();
        if (this.#isClosed) throw new LinkError("broken", "the file is no longer held");
        const grantedBytes = from + stream.receivedBytes + stream.creditLeft - part.start;
        const bytes = stream.take(this.#wantedBytes(part) > grantedBytes && link.allowsBulk(stream));
        const end = part.start + bytes.length;
        if (stream.isDrained ? end !== part.end : end > part.end) {
          throw new LinkError("broken", "body differs from its content-length");
        }
        body.write(part.start, bytes);
        part.start = end;
        this.progress.notify();
        // The request that found the file is in a seek's way, which is worth the few bytes now in flight.
        if (from === 0 && part.start < NEAR_BYTES && this.#isPassedOver(part)) return;
      } while (!stream.isDrained && stream.creditLeft > 0);
    } finally {
      this.#streams.delete(stream);
      stream.reset(new LinkError("broken", "enough for now"));
    }
  }

  #isPassedOver(part: Part): boolean {
    return this.#options.readers.size > 0 && this.#wantedBytes(part) === 0;
  }

  /** How much more of a part its visitors will need soon, and nothing else brings. */
  #wantedBytes({ start, end }: Part): number {
    let reach = start;
    for (const reader of this.#options.readers) {
      if (reader.start >= start + NEAR_BYTES) continue;
      reach = Math.max(reach, Math.min(end, reader.end, reader.start + READ_AHEAD_BYTES));
    }
    return this.#isClosed ? 0 : this.#options.body.firstHeld({ start, end: reach }) - start;
  }
}

/** Whether a response says what has become of a file. A chip that is busy or has no card does not. */
export function isVerdict({ status }: ResponseHead): boolean {
  return status < 500 && status !== 429;
}
