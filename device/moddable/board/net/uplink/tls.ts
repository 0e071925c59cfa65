import Resource from "Resource";
import type { Socket } from "../../../../src/board.ts";
import type { Channel } from "./channel.ts";

/** As in tls/c/tls.h. */
const WORKING = 0;
const READY = 2;

/** A whole record with the relay's longest message. Longer ones are gathered in the C heap. */
const PIECE_BYTES = 2112;

/** TLS by mbedTLS. See tls/c. */
export class TlsChannel implements Channel {
  readonly #socket: Socket;
  readonly #session: object;
  #flight: Uint8Array | undefined;

  constructor(socket: Socket, host: string, extraRoots: readonly Uint8Array[]) {
    this.#socket = socket;
    this.#session = native<object>("xs_tls_open")(host, new Resource("tls-roots.der"));
    for (const root of extraRoots) native("xs_tls_trust")(this.#session, root);
  }

  advance(): "working" | "waiting" | "ready" {
    for (;;) {
      const progress = native<number>("xs_tls_advance")(this.#session);
      if (progress === WORKING) return "working";
      if (progress === READY) return "ready";
      if (!this.#sendFlight()) return "waiting";
      const piece = this.#newPiece();
      const count = this.#socket.read(piece);
      if (count === 0) return "waiting";
      native("xs_tls_give")(this.#session, piece, count);
    }
  }

  read(into: Uint8Array): number {
    let plainBytes = native<number>("xs_tls_read")(this.#session, into);
    while (plainBytes === 0) {
      const piece = this.#newPiece();
      const count = this.#socket.read(piece);
      if (count === 0) break;
      plainBytes = native<number>("xs_tls_read")(this.#session, into, piece, count);
    }
    return plainBytes;
  }

  seal(buffer: Uint8Array, length: number): number {
    return native<number>("xs_tls_seal")(this.#session, buffer, length);
  }

  close(): void {
    native("xs_tls_close")(this.#session);
  }

  #newPiece(): Uint8Array {
    return new Uint8Array(Math.min(PIECE_BYTES, native<number>("xs_tls_wanted")(this.#session)));
  }

  /** Says whether the socket has all that the handshake has written. */
  #sendFlight(): boolean {
    const written = this.#flight
      ? undefined
      : native<ArrayBuffer | undefined>("xs_tls_take_flight")(this.#session);
    if (written) this.#flight = new Uint8Array(written);
    if (!this.#flight) return true;
    if (this.#socket.writable < this.#flight.length) return false;
    this.#socket.write(this.#flight);
    this.#flight = undefined;
    return true;
  }
}
