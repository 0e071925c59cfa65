import type { Socket } from "../../../../src/board.ts";
import { type Channel, RECORD_BYTES, SEAL_BYTES } from "./channel.ts";

const FINAL = 0x80;
const MASKED = 0x80;
const TWO_BYTE_LENGTH = 126;
const KEY_BYTES = 4;
/** Several times what one message needs. Only pongs to a server that does not read can reach it. */
const MAX_BACKLOG_FRAMES = 16;

/** Sends WebSocket frames, a record each, as fast as the socket takes them. The usual frame allocates nothing. */
export class FrameWriter {
  readonly #socket: Socket;
  readonly #channel: Channel;
  /** A frame is masked, then sealed, in here. The socket has yet to take the bytes from `#from` to `#to`. */
  readonly #record = new Uint8Array(RECORD_BYTES + SEAL_BYTES);
  readonly #backlog: Uint8Array[] = [];
  #from = 0;
  #to = 0;

  constructor(socket: Socket, channel: Channel) {
    this.#socket = socket;
    this.#channel = channel;
  }

  /** Whether all that was written is with the socket, which takes more. */
  get hasRoom(): boolean {
    return this.#from === this.#to && this.#socket.writable > 0;
  }

  /** Takes all of `payload`, which is under 64 KB. */
  writeFrame(opcode: number, payload: Uint8Array): void {
    const { length } = payload;
    const keyAt = length < TWO_BYTE_LENGTH ? 2 : 4;
    const size = keyAt + KEY_BYTES + length;
    const isDirect = this.#from === this.#to && size <= RECORD_BYTES;
    const frame = isDirect ? this.#record : new Uint8Array(size);
    frame[0] = FINAL | opcode;
    frame[1] = MASKED | Math.min(length, TWO_BYTE_LENGTH);
    frame[2] = length >> 8;
    frame[3] = length;
    native("xs_websocket_mask")(frame, keyAt, payload);
    if (isDirect) this.#seal(size);
    else this.#enqueue(frame);
    this.flush();
  }

  /** Keeps `bytes` until they are sent. */
  write(bytes: Uint8Array): void {
    this.#enqueue(bytes);
    this.flush();
  }

  flush(): void {
    while (this.#from < this.#to || this.#sealNext()) {
      const end = Math.min(this.#to, this.#from + this.#socket.writable);
      if (end === this.#from) return;
      this.#socket.write(this.#record.subarray(this.#from, end));
      this.#from = end;
    }
  }

  #enqueue(bytes: Uint8Array): void {
    if (this.#backlog.push(bytes) > MAX_BACKLOG_FRAMES) throw new Error("the server has stopped reading");
  }

  #sealNext(): boolean {
    const bytes = this.#backlog[0];
    if (!bytes) return false;
    const piece = bytes.subarray(0, RECORD_BYTES);
    if (piece.length === bytes.length) this.#backlog.shift();
    else this.#backlog[0] = bytes.subarray(RECORD_BYTES);
    this.#record.set(piece);
    this.#seal(piece.length);
    return true;
  }

  #seal(length: number): void {
    this.#to = this.#channel.seal(this.#record, length);
    this.#from = 0;
  }
}
