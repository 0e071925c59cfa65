import { encodeUtf8 } from "#shared/text";
import { type BodySource, END_OF_BODY } from "../../base/body.ts";
import type { ReadableFile } from "../../board.ts";

export class BytesBody implements BodySource {
  readonly #bytes: Uint8Array;
  #position = 0;

  constructor(content: string | Uint8Array) {
    this.#bytes = typeof content === "string" ? encodeUtf8(content) : content;
  }

  get length(): number {
    return this.#bytes.length;
  }

  read(into: Uint8Array): number {
    if (this.#position === this.#bytes.length) return END_OF_BODY;
    const piece = this.#bytes.subarray(this.#position, this.#position + into.length);
    into.set(piece);
    this.#position += piece.length;
    return piece.length;
  }

  close(): void {}
}

/** Part of an open file, which it closes. */
export class FileBody implements BodySource {
  readonly length: number;
  readonly file: ReadableFile;
  readonly #end: number;
  #position: number;

  constructor(file: ReadableFile, start = 0, end: number = file.size) {
    this.length = end - start;
    this.file = file;
    this.#position = start;
    this.#end = end;
  }

  read(into: Uint8Array): number {
    const left = this.#end - this.#position;
    if (left === 0) return END_OF_BODY;
    const count = this.file.read(left < into.length ? into.subarray(0, left) : into, this.#position);
    if (count === 0 && into.length > 0) throw new Error("the file shrank while it was being sent");
    this.#position += count;
    return count;
  }

  close(): void {
    this.file.close();
  }
}

/** The pieces of a generated body. An empty piece ends the turn, so that a long search holds nobody up. */
export type Pieces = Iterator<string | Uint8Array, void>;

/** A body from a generator, whose `finally` blocks run when the reader leaves early. */
export class GeneratedBody implements BodySource {
  readonly #pieces: Pieces;
  #rest: Uint8Array | undefined;

  constructor(pieces: Pieces) {
    this.#pieces = pieces;
  }

  get length(): undefined {
    return undefined;
  }

  read(into: Uint8Array): number {
    let count = 0;
    while (count < into.length) {
      let piece = this.#rest;
      if (!piece) {
        const next = this.#pieces.next();
        if (next.done) return count || END_OF_BODY;
        if (next.value.length === 0) break;
        piece = typeof next.value === "string" ? encodeUtf8(next.value) : next.value;
      }
      const taken = Math.min(piece.length, into.length - count);
      into.set(piece.subarray(0, taken), count);
      this.#rest = taken < piece.length ? piece.subarray(taken) : undefined;
      count += taken;
    }
    return count;
  }

  close(): void {
    this.#pieces.return?.();
  }
}
