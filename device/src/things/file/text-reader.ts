import { detectEncoding, type Encoding, unitAt } from "../../../common/config/text-file.ts";
import type { Place } from "../../../common/things-mistakes.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import type { ReadableVolume } from "../../board.ts";

const WINDOW_BYTES = 256;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const NOT_TEXT = "\ufffd";

/** A place to which a reader can go back. */
export interface Mark extends Place {
  readonly current: string;
  readonly nextByte: number;
}

/** Reads a UTF-8 or UTF-16 file a character at a time. It holds no file open, so its user may pause anywhere. */
export class TextReader {
  /** Empty at the end of the file. Every line ending is `\n`. */
  current = "";
  line = 1;
  column = 0;
  /** Of the bytes read so far. */
  fingerprint = 0;
  readonly #volume: Pick<ReadableVolume, "openRead">;
  readonly #path: string;
  readonly #window = new Uint8Array(WINDOW_BYTES);
  readonly #encoding: Encoding;
  #filled = 0;
  #offset = 0;
  #position = 0;

  constructor(volume: Pick<ReadableVolume, "openRead">, path: string) {
    this.#volume = volume;
    this.#path = path;
    this.#fill();
    this.#encoding = detectEncoding(this.#window);
    this.advance();
    if (this.current === "\ufeff") this.advance();
    this.column = 1;
  }

  mark(): Mark {
    const { line, column, current } = this;
    return { line, column, current, nextByte: this.#position - this.#filled + this.#offset };
  }

  goTo({ line, column, current, nextByte }: Mark): void {
    this.line = line;
    this.column = column;
    this.current = current;
    this.#offset = nextByte - (this.#position - this.#filled);
    if (this.#offset >= 0 && this.#offset <= this.#filled) return;
    this.#position = nextByte;
    this.#fill();
  }

  /** The character that follows a mark. */
  after(mark: Mark): string {
    const here = this.mark();
    this.goTo(mark);
    this.advance();
    const { current } = this;
    this.goTo(here);
    return current;
  }

  advance(): void {
    if (this.current === "\n") {
      this.line++;
      this.column = 0;
    }
    this.column++;
    const unit = this.#take();
    if (unit === CARRIAGE_RETURN && this.#peek() === LINE_FEED) this.#take();
    if (unit < 0) this.current = "";
    else if (unit < 0x80) this.current = unit === CARRIAGE_RETURN ? "\n" : String.fromCharCode(unit);
    else {
      const code = this.#encoding === "utf-8" ? this.#finishUtf8(unit) : this.#finishUtf16(unit);
      const isCharacter = code >= 0x80 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
      this.current = isCharacter ? String.fromCodePoint(code) : NOT_TEXT;
    }
  }

  #finishUtf8(first: number): number {
    if (first < 0xc2 || first > 0xf4) return -1;
    const following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    let code = first & (0x3f >> following);
    for (let count = 0; count < following; count++) {
      if (this.#peek() >> 6 !== 2) return -1;
      code = (code << 6) | (this.#take() & 0x3f);
    }
    return code;
  }

  #finishUtf16(first: number): number {
    const isPair = first >> 10 === 0x36 && this.#peek() >> 10 === 0x37;
    return isPair ? 0x10000 + ((first & 0x3ff) << 10) + (this.#take() & 0x3ff) : first;
  }

  #peek(): number {
    if (this.#offset === WINDOW_BYTES) this.#fill();
    return this.#offset < this.#filled ? unitAt(this.#window, this.#offset, this.#encoding) : -1;
  }

  #take(): number {
    const unit = this.#peek();
    if (unit >= 0) this.#offset += this.#encoding === "utf-8" ? 1 : 2;
    return unit;
  }

  #fill(): void {
    const file = this.#volume.openRead(this.#path);
    try {
      this.#filled = this.#position < file.size ? file.read(this.#window, this.#position) : 0;
    } finally {
      file.close();
    }
    this.fingerprint = fingerprint(this.#window.subarray(0, this.#filled), this.fingerprint + 1);
    this.#position += this.#filled;
    this.#offset = 0;
  }
}
