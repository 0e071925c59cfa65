import type { Closable, Socket } from "../../../../src/board.ts";

/** The most plain bytes in a record: a message of 4 KB in its frame. sdkconfig.defaults allows as many. */
export const RECORD_BYTES = 4104;
/** A record's header, and AES-GCM's nonce and tag. */
export const SEAL_BYTES = 29;

export interface Source {
  /** Returns the count read: 0 when nothing waits. */
  read(into: Uint8Array): number;
}

/** What a WebSocket's bytes pass through on their way to and from a socket. Its methods throw when it fails. */
export interface Channel extends Source, Closable {
  /** Moves the handshake on. Call it again a little later if it is working, and on the socket's news if waiting. */
  advance(): "working" | "waiting" | "ready";
  /** Makes the first `length` bytes of `buffer` fit to send, in place, and returns their new length. */
  seal(buffer: Uint8Array, length: number): number;
}

/** For a Worker on the local network, without TLS. */
export class PlainChannel implements Channel {
  readonly #socket: Socket;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  advance(): "ready" {
    return "ready";
  }

  read(into: Uint8Array): number {
    return this.#socket.read(into);
  }

  seal(_buffer: Uint8Array, length: number): number {
    return length;
  }

  close(): void {}
}
