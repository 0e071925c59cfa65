import { encodeUtf8 } from "#shared/text";
import type { Socket } from "../../board.ts";
import { MAX_WRITE_BYTES } from "../../things/thing.ts";

export const Opcode = Object.freeze({ continuation: 0, text: 1, close: 8, ping: 9, pong: 10 });
export const CloseCode = Object.freeze({
  normal: 1000,
  protocolError: 1002,
  notText: 1003,
  tooSlow: 1008,
  tooLong: 1009,
  tryLater: 1013,
});

const FINAL = 0x80;
const RESERVED = 0x70;
const MASKED = 0x80;
const MAX_SHORT_LENGTH = 125;
const TWO_BYTE_LENGTH = 126;
const MASK_BYTES = 4;

/** Ends the connection with this close code. */
export class Violation extends Error {
  readonly code: number;

  constructor(code: number) {
    super();
    this.code = code;
  }
}

export interface Message {
  readonly opcode: number;
  readonly payload: Uint8Array;
}

function joined(head: ArrayLike<number>, tail: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(head.length + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length);
  return bytes;
}

/** A frame from the server, of less than 64 KB. */
export function encodeFrame(opcode: number, content: string | Uint8Array, isFinal = true): Uint8Array {
  const payload = typeof content === "string" ? encodeUtf8(content) : content;
  const { length } = payload;
  const first = (isFinal ? FINAL : 0) | opcode;
  return joined(
    length > MAX_SHORT_LENGTH ? [first, TWO_BYTE_LENGTH, length >> 8, length & 255] : [first, length],
    payload,
  );
}

/** Reads a client's frames (RFC 6455), taking from the socket no more than the frame at hand. */
export class FrameReader {
  #bytes: Uint8Array | undefined;
  #filled = 0;
  /** The fragments of a text so far. */
  #text: Uint8Array | undefined;

  /** Undefined until a whole frame has come. A fragment that does not end its text comes as a continuation. */
  read(socket: Socket): Message | undefined {
    for (let needed = this.#neededBytes(); this.#filled < needed; needed = this.#neededBytes()) {
      const held = this.#bytes ?? new Uint8Array(0);
      this.#bytes = held.length < needed ? joined(held, new Uint8Array(needed - held.length)) : held;
      const count = socket.read(this.#bytes.subarray(this.#filled));
      if (count === 0) return undefined;
      this.#filled += count;
    }
    const frame = this.#bytes as Uint8Array;
    this.#bytes = undefined;
    this.#filled = 0;
    const maskStart = frame[1] === (MASKED | TWO_BYTE_LENGTH) ? 4 : 2;
    const payload = frame
      .subarray(maskStart + MASK_BYTES)
      .map((byte, index) => byte ^ (frame[maskStart + (index % MASK_BYTES)] ?? 0));
    return this.#assemble(frame[0] ?? 0, payload);
  }

  #neededBytes(): number {
    const bytes = this.#bytes;
    if (!bytes || this.#filled < 2) return 2;
    const second = bytes[1] ?? 0;
    if ((bytes[0] ?? 0) & RESERVED || !(second & MASKED)) throw new Violation(CloseCode.protocolError);
    const short = second & ~MASKED;
    if (short <= MAX_SHORT_LENGTH) return 2 + MASK_BYTES + short;
    if (short === TWO_BYTE_LENGTH && this.#filled < 4) return 4;
    const length = ((bytes[2] ?? 0) << 8) | (bytes[3] ?? 0);
    if (short > TWO_BYTE_LENGTH || length > MAX_WRITE_BYTES) throw new Violation(CloseCode.tooLong);
    return 4 + MASK_BYTES + length;
  }

  #assemble(first: number, payload: Uint8Array): Message {
    const opcode = first & 0x0f;
    if (opcode >= Opcode.close) {
      const isValid = opcode <= Opcode.pong && first & FINAL && payload.length <= MAX_SHORT_LENGTH;
      if (!isValid) throw new Violation(CloseCode.protocolError);
      return { opcode, payload };
    }
    if (opcode > Opcode.text) throw new Violation(CloseCode.notText);
    if ((opcode === Opcode.continuation) !== Boolean(this.#text))
      throw new Violation(CloseCode.protocolError);
    const text = joined(this.#text ?? [], payload);
    if (text.length > MAX_WRITE_BYTES) throw new Violation(CloseCode.tooLong);
    this.#text = first & FINAL ? undefined : text;
    return { opcode: first & FINAL ? Opcode.text : Opcode.continuation, payload: text };
  }
}
