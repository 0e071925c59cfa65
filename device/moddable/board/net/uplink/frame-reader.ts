import type { Source } from "./channel.ts";

export const CONTINUATION = 0;
export const BINARY = 2;
export const CLOSE = 8;
export const PING = 9;
export const PONG = 10;

const TEXT = 1;
const FINAL = 0x80;
const TWO_BYTE_LENGTH = 126;
const EIGHT_BYTE_LENGTH = 127;
const PROTOCOL_ERROR = 1002;
const UNSUPPORTED_DATA = 1003;
const MESSAGE_TOO_BIG = 1009;

/** A fault of the server's, with the close code that tells it so. */
export class FrameError extends Error {
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }
}

/** Reads a server's WebSocket frames, each payload straight into the array that holds its message. */
export class FrameReader {
  /** After `next`: a control frame's payload, or with `BINARY` a whole message. */
  payload: Uint8Array | undefined;
  readonly #source: Source;
  readonly #maxMessageBytes: number;
  readonly #header = new Uint8Array(2);
  readonly #length = new Uint8Array(2);
  /** What is being filled: one of the two above, or a payload. */
  #target: Uint8Array = this.#header;
  #filled = 0;
  #fragments: Uint8Array | undefined;

  /** `maxMessageBytes` is under 64 KB. */
  constructor(source: Source, maxMessageBytes: number) {
    this.#source = source;
    this.#maxMessageBytes = maxMessageBytes;
  }

  /** The next frame's opcode, `CONTINUATION` until a message is whole, or undefined until more has arrived. */
  next(): number | undefined {
    this.payload = undefined;
    while (this.#fill()) {
      const target = this.#target;
      if (target === this.#header) this.#onHeader(target[1] ?? 0);
      else if (target === this.#length) this.#expectPayload(((target[0] ?? 0) << 8) | (target[1] ?? 0));
      else return this.#endFrame(target);
    }
    return undefined;
  }

  #fill(): boolean {
    const target = this.#target;
    while (this.#filled < target.length) {
      const count = this.#source.read(this.#filled > 0 ? target.subarray(this.#filled) : target);
      if (count === 0) return false;
      this.#filled += count;
    }
    this.#filled = 0;
    return true;
  }

  /** A reserved bit makes an unknown opcode, and the mask bit an impossible length. */
  #onHeader(length: number): void {
    const first = this.#header[0] ?? 0;
    const opcode = first & ~FINAL;
    if (opcode === TEXT)
      throw new FrameError(UNSUPPORTED_DATA, "the server sent a message that is not binary");
    const isValid =
      opcode >= CLOSE
        ? opcode <= PONG && first >= FINAL && length < TWO_BYTE_LENGTH
        : opcode === (this.#fragments ? CONTINUATION : BINARY) && length <= EIGHT_BYTE_LENGTH;
    if (!isValid) throw new FrameError(PROTOCOL_ERROR, "the server broke the WebSocket protocol");
    if (opcode >= CLOSE) this.#target = new Uint8Array(length);
    else if (length === TWO_BYTE_LENGTH) this.#target = this.#length;
    else this.#expectPayload(length === EIGHT_BYTE_LENGTH ? 0x10000 : length);
  }

  #expectPayload(length: number): void {
    const held = this.#fragments?.length ?? 0;
    const limit = this.#maxMessageBytes;
    if (held + length > limit)
      throw new FrameError(MESSAGE_TOO_BIG, `the server sent a message over ${limit} bytes`);
    this.#target = new Uint8Array(held + length);
    if (this.#fragments) this.#target.set(this.#fragments);
    this.#filled = held;
  }

  #endFrame(payload: Uint8Array): number {
    const first = this.#header[0] ?? 0;
    const opcode = first & ~FINAL;
    this.#target = this.#header;
    this.payload = payload;
    if (opcode >= CLOSE) return opcode;
    this.#fragments = first >= FINAL ? undefined : payload;
    return this.#fragments ? CONTINUATION : BINARY;
  }
}
