import { decodeUtf8 } from "#shared/text";
import { decodeLines, detectEncoding, type Encoding, unitAt } from "../../../common/config/text-file.ts";
import type { ReadableFile } from "../../board.ts";

const WINDOW_BYTES = 512;
const MARK_BYTES = 2;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

function firstOf(bytes: Uint8Array, value: number): number {
  const index = bytes.indexOf(value);
  return index < 0 ? bytes.length : index;
}

/** Reads a text file of any length as any editor saves it, a line or a part of a long line at a time. */
export class TypedFile {
  readonly #file: ReadableFile;
  /** A byte-order mark, which tells `decodeLines` the encoding, and then the window. */
  readonly #buffer = new Uint8Array(MARK_BYTES + WINDOW_BYTES);
  readonly #encoding: Encoding;
  #windowStart = 0;
  #windowEnd = 0;
  position = 0;
  /** Whether the last `read` reached the end of its line. */
  endedLine = true;

  constructor(file: ReadableFile) {
    this.#file = file;
    const mark = this.#buffer.subarray(0, MARK_BYTES);
    this.#encoding = file.read(mark, 0) < MARK_BYTES ? "utf-8" : detectEncoding(mark);
    mark.fill(0xff)[this.#encoding === "utf-16le" ? 1 : 0] = 0xfe;
  }

  /** Undefined at the end of the file. */
  read(): string | undefined {
    const window = this.#buffer.subarray(MARK_BYTES);
    const count = this.#slide(window);
    this.endedLine = true;
    if (count === 0) return undefined;
    const step = this.#encoding === "utf-8" ? 1 : 2;
    // The last few bytes are only looked at: for the LF of a CRLF, or the rest of a character.
    const limit = count < WINDOW_BYTES ? count : WINDOW_BYTES - 6;
    window.fill(0, count);
    // Where the engine's own search can do the work, it skips to the first byte that may end the line.
    let end = step === 1 ? Math.min(limit, firstOf(window, LINE_FEED), firstOf(window, CARRIAGE_RETURN)) : 0;
    while (end < limit && !this.#isLineEnd(end)) end += step;
    while (end < count && this.#continuesCharacter(end)) end += step;
    this.endedLine = end >= count ? count < WINDOW_BYTES : this.#isLineEnd(end);
    const isCrLf = this.#unit(end) === CARRIAGE_RETURN && this.#unit(end + step) === LINE_FEED;
    this.position += end + (isCrLf ? 2 * step : this.endedLine ? step : 0);
    if (step === 1) return decodeUtf8(window.subarray(0, end));
    const [text = ""] = decodeLines(this.#buffer.subarray(0, MARK_BYTES + end));
    return text;
  }

  /** Moves the window to `position`, reading only what it does not hold yet. Returns how full it is. */
  #slide(window: Uint8Array): number {
    const { position } = this;
    let count = position < this.#windowStart ? 0 : Math.max(0, this.#windowEnd - position);
    if (count > 0) window.copyWithin(0, position - this.#windowStart);
    if (position + count < this.#file.size)
      count += this.#file.read(window.subarray(count), position + count);
    this.#windowStart = position;
    this.#windowEnd = position + count;
    return count;
  }

  #unit(offset: number): number {
    return unitAt(this.#buffer, MARK_BYTES + offset, this.#encoding);
  }

  #isLineEnd(offset: number): boolean {
    return this.#unit(offset) === LINE_FEED || this.#unit(offset) === CARRIAGE_RETURN;
  }

  #continuesCharacter(offset: number): boolean {
    return this.#encoding === "utf-8" ? this.#unit(offset) >> 6 === 2 : this.#unit(offset) >> 10 === 0x37;
  }
}
