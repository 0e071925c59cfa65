import type { Socket, SocketListener } from "../../../src/board.ts";

export interface Dialer {
  /** Calls back in a later turn. An address resolves to itself. */
  resolve(host: string, done: (address: string | undefined) => void): void;
  connect(address: string, port: number, listener: SocketListener): Socket;
}
