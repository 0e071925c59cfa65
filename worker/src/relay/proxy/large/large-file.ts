import type { ResponseHead } from "#shared/messages";
import type { ByteRange } from "../../../common/cache/conditions.ts";
import { LinkError } from "../../../common/link-error.ts";
import type { StreamedBody } from "../../../common/present.ts";
import type { Stream } from "../../link/stream.ts";
import { PartFetcher, type PartFetcherOptions } from "./part-fetcher.ts";
import type { SparseBody } from "./sparse-body.ts";

interface Reader {
  start: number;
  readonly end: number;
  readonly writer: WritableStreamDefaultWriter<Uint8Array>;
}

export interface LargeFileOptions extends Pick<PartFetcherOptions, "link" | "key" | "etag" | "body"> {
  readonly head: ResponseHead;
  /** Called when a part has ended, a visitor has gone, or the file has been withdrawn. */
  onChange(file: LargeFile): void;
}

/** One version of a large file. Visitors read any ranges of it, and each byte is asked of the chip once. */
export class LargeFile implements StreamedBody {
  readonly key: string;
  readonly etag: string;
  readonly body: SparseBody;
  head: ResponseHead;
  /** Until when a new visitor may read it without the chip being asked. */
  freshUntil = 0;
  /** Whether the store took the whole of it. Undefined until that has been offered. */
  isKept: boolean | undefined;
  readonly #onChange: () => void;
  readonly #readers = new Set<Reader>();
  readonly #fetcher: PartFetcher;
  /** Announced changes, and how many of them this version is known to have outlived. */
  #changes = 0;
  #outlived = 0;
  #check: Promise<void> | undefined;
  #error: LinkError | undefined;

  constructor({ head, onChange, ...options }: LargeFileOptions) {
    this.key = options.key;
    this.etag = options.etag;
    this.body = options.body;
    this.head = head;
    this.#onChange = () => onChange(this);
    this.#fetcher = new PartFetcher({
      ...options,
      readers: this.#readers,
      onWithdrawn: () => this.withdraw(),
      onPartEnded: this.#onChange,
    });
  }

  get hasReaders(): boolean {
    return this.#readers.size > 0;
  }

  get isComplete(): boolean {
    return this.isKept === true;
  }

  get isWithdrawn(): boolean {
    return this.#error !== undefined;
  }

  get isInDoubt(): boolean {
    return this.#outlived < this.#changes;
  }

  /** Takes on a stream that carries the whole body. */
  adopt(stream: Stream): void {
    this.#fetcher.adopt(stream);
  }

  /** The chip has named this version since the last announced change. */
  confirm(freshUntil: number): void {
    this.freshUntil = freshUntil;
    this.#outlived = this.#changes;
  }

  /** It may have changed. Nobody gets another byte until the chip has confirmed it. */
  doubt(): void {
    this.freshUntil = 0;
    this.#changes++;
  }

  /** Fails every download of it, for good. */
  withdraw(): void {
    if (this.#error) return;
    this.#error = new LinkError("broken", "the file is no longer held");
    this.#fetcher.close(this.#error);
    this.body.clear();
    for (const reader of this.#readers) this.#lose(reader, this.#error);
    this.#onChange();
  }

  whole(): undefined {
    return undefined;
  }

  read({ start, end: wantedEnd }: ByteRange): ReadableStream<Uint8Array> {
    const end = Math.min(wantedEnd, this.body.size);
    const { readable, writable } = new FixedLengthStream(end - start);
    const reader = { start, end, writer: writable.getWriter() };
    this.#readers.add(reader);
    Promise.all([reader.writer.closed, this.#feed(reader)]).catch((error) => this.#lose(reader, error));
    return readable;
  }

  async #feed(reader: Reader): Promise<void> {
    const first = reader.start;
    while (reader.start < reader.end) {
      while (this.isInDoubt) await this.#checkOnce();
      if (this.#error) throw this.#error;
      if (!this.#readers.has(reader)) return;
      const bytes = this.body.read(reader);
      if (bytes) {
        await reader.writer.write(bytes);
        reader.start += bytes.length;
        continue;
      }
      // A seek's first bytes do not wait for a turn among bulk.
      const part = this.#fetcher.partFor(reader.start, reader.start > first);
      await this.#fetcher.progress.wait();
      if (part.error) throw part.error;
    }
    this.#readers.delete(reader);
    this.#onChange();
    await reader.writer.close();
  }

  #checkOnce(): Promise<void> {
    const changes = this.#changes;
    this.#check ??= this.#fetcher
      .check()
      .then(() => {
        this.#outlived = Math.max(this.#outlived, changes);
      })
      .finally(() => {
        this.#check = undefined;
      });
    return this.#check;
  }

  #lose(reader: Reader, reason: unknown): void {
    if (!this.#readers.delete(reader)) return;
    // A visitor who has left cannot be told.
    reader.writer.abort(reason).catch(() => undefined);
    this.#onChange();
  }
}
