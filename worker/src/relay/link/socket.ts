import { decodeFrames, type Frame, ProtocolError } from "#shared/frames";
import { MAX_MESSAGE_TO_CHIP_BYTES, MAX_MESSAGE_TO_RELAY_BYTES } from "#shared/limits";
import { joinBytes } from "../../common/bytes.ts";

export const NORMAL_CLOSURE = 1000;

/** Throws `ProtocolError` for a message that the chip may not send. */
export function framesOf(message: string | ArrayBuffer): Iterable<Frame> {
  if (typeof message === "string") throw new ProtocolError("text message");
  if (message.byteLength > MAX_MESSAGE_TO_RELAY_BYTES) throw new ProtocolError("message too long");
  return decodeFrames(new Uint8Array(message));
}

export function closeSocket(socket: WebSocket, code: number, reason: string): void {
  try {
    socket.close(code, reason);
  } catch {
    // It was closed already.
  }
}

/** Joins the frames of one turn into as few messages as fit, since each costs the chip a TLS record. */
export class FrameSender {
  readonly #socket: WebSocket;
  #frames: Uint8Array[] = [];
  #bytes = 0;

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  send(frame: Uint8Array): void {
    if (frame.length > MAX_MESSAGE_TO_CHIP_BYTES) throw new RangeError("frame too long for the chip");
    if (this.#bytes + frame.length > MAX_MESSAGE_TO_CHIP_BYTES) this.#flush();
    // Cheaper than `queueMicrotask`, which is a call into the runtime.
    if (this.#bytes === 0) void Promise.resolve().then(() => this.#flush());
    this.#frames.push(frame);
    this.#bytes += frame.length;
  }

  #flush(): void {
    if (this.#bytes === 0) return;
    const message = joinBytes(this.#frames);
    this.#frames = [];
    this.#bytes = 0;
    try {
      this.#socket.send(message);
    } catch {
      // The socket has closed, and its close event or its silence ends the link.
    }
  }
}
