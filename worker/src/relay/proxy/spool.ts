import { joinBytes } from "../../common/bytes.ts";
import type { ByteRange } from "../../common/cache/conditions.ts";
import { Signal } from "../../common/signal.ts";
import type { ReadBody } from "../cache/copy.ts";

interface Reader {
  offset: number;
  readonly writer: WritableStreamDefaultWriter<Uint8Array>;
}

/** A body that visitors read, each at their own pace, while it may still be arriving. */
export class Spool {
  /** Notified when a reader advances or leaves. */
  readonly progress = new Signal();
  readonly #arrival = new Signal();
  readonly #readers = new Set<Reader>();
  readonly #onReaderLost: (() => void) | undefined;
  #chunks: { readonly start: number; readonly bytes: Uint8Array }[] = [];
  #stored: ReadBody | undefined;
  #length = 0;
  #isComplete = false;
  #error: Error | undefined;
  #hasSatisfiedReader = false;

  /** `onReaderLost` is called when a visitor leaves before their end. */
  constructor(onReaderLost?: () => void) {
    this.#onReaderLost = onReaderLost;
  }

  /** For a body that is all in the store. */
  static over(read: ReadBody, length: number): Spool {
    const spool = new Spool();
    spool.#length = length;
    spool.complete(read);
    return spool;
  }

  get length(): number {
    return this.#length;
  }

  /** The body in one piece, if it came that way. Sending that is much cheaper than a stream. */
  whole(): Uint8Array | undefined {
    const first = this.#chunks[0]?.bytes ?? new Uint8Array();
    return this.#isComplete && first.length === this.#length ? first : undefined;
  }

  get isComplete(): boolean {
    return this.#isComplete;
  }

  get hasReaders(): boolean {
    return this.#readers.size > 0;
  }

  get hasSatisfiedReader(): boolean {
    return this.#hasSatisfiedReader;
  }

  /** Everything that is held in memory. */
  bytes(): Uint8Array {
    return joinBytes(this.#chunks.map((chunk) => chunk.bytes));
  }

  append(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#chunks.push({ start: this.#length, bytes });
    this.#length += bytes.length;
    this.#arrival.notify();
  }

  /** With `stored`, slow readers carry on from there and the memory is freed. */
  complete(stored?: ReadBody): void {
    this.#isComplete = true;
    this.#stored = stored;
    if (stored) this.#chunks = [];
    this.#arrival.notify();
  }

  fail(error: Error): void {
    this.#error = error;
    this.#chunks = [];
    this.#arrival.notify();
  }

  /** Frees what every reader has passed, and returns how far behind the slowest is. */
  trim(): number {
    const slowest = Math.min(this.#length, ...[...this.#readers].map((reader) => reader.offset));
    this.#chunks = this.#chunks.filter(({ start, bytes }) => start + bytes.length > slowest);
    return this.#length - slowest;
  }

  /** Cuts off the visitors who are more than `bytes` behind. */
  dropLaggards(bytes: number): void {
    for (const reader of this.#readers) {
      if (this.#length - reader.offset > bytes) this.#lose(reader, new Error("the visitor is too slow"));
    }
  }

  /** The stream fails if the body does. An `end` of infinity reads a body of unknown length. */
  read({ start, end }: ByteRange): ReadableStream<Uint8Array> {
    const pipe = Number.isFinite(end) ? new FixedLengthStream(end - start) : new IdentityTransformStream();
    const reader: Reader = { offset: start, writer: pipe.writable.getWriter() };
    this.#readers.add(reader);
    reader.writer.closed.catch((error) => this.#lose(reader, error));
    this.#feed(reader, end).catch((error) => this.#lose(reader, error));
    return pipe.readable;
  }

  async #feed(reader: Reader, end: number): Promise<void> {
    while (reader.offset < end) {
      if (this.#error) throw this.#error;
      if (!this.#readers.has(reader)) return;
      if (reader.offset < this.#length) {
        const bytes = this.#bytesAt(reader.offset).subarray(0, end - reader.offset);
        await reader.writer.write(bytes);
        reader.offset += bytes.length;
        this.progress.notify();
      } else if (this.#isComplete) break;
      else await this.#arrival.wait();
    }
    this.#hasSatisfiedReader = true;
    this.#readers.delete(reader);
    await reader.writer.close();
  }

  #bytesAt(offset: number): Uint8Array {
    if (this.#stored) return this.#stored(offset);
    const chunk = this.#chunks.findLast(({ start }) => start <= offset);
    if (!chunk) throw new Error("that part of the body is gone");
    return chunk.bytes.subarray(offset - chunk.start);
  }

  #lose(reader: Reader, reason: unknown): void {
    if (!this.#readers.delete(reader)) return;
    reader.writer.abort(reason).catch(() => {
      // The visitor's end is gone already.
    });
    this.progress.notify();
    this.#onReaderLost?.();
  }
}
