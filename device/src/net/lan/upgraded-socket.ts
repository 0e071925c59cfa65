import type { Closable, Socket } from "../../board.ts";

/** A socket handed over after a 101. Closing it also frees its place in the server. */
export class UpgradedSocket implements Socket {
  readonly #socket: Socket;
  readonly #connection: Closable;

  constructor(socket: Socket, connection: Closable) {
    this.#socket = socket;
    this.#connection = connection;
  }

  get peerAddress(): string {
    return this.#socket.peerAddress;
  }

  get writable(): number {
    return this.#socket.writable;
  }

  read(into: Uint8Array): number {
    return this.#socket.read(into);
  }

  write(bytes: Uint8Array): void {
    this.#socket.write(bytes);
  }

  close(): void {
    this.#connection.close();
  }
}
