import type { PacketListener, UdpSocket } from "../../../src/board.ts";
import type { Polled, Poller } from "./poller.ts";

const CLOSED = -1;

type Received = ArrayBuffer & { readonly address: string; readonly port: number };

export class Datagrams implements UdpSocket, Polled {
  readonly #poller: Poller;
  readonly #onPacket: PacketListener;
  handle: number;

  constructor(poller: Poller, port: number, onPacket: PacketListener) {
    this.#poller = poller;
    this.#onPacket = onPacket;
    this.handle = native<number>("xs_socket_open_udp")(port);
    poller.add(this);
  }

  join(group: string, localAddress: string): void {
    native("xs_socket_join")(this.handle, group, localAddress);
  }

  send(packet: Uint8Array, address: string, port: number): void {
    if (this.handle !== CLOSED) native("xs_socket_send")(this.handle, packet, address, port);
  }

  close(): void {
    if (this.handle === CLOSED) return;
    native("xs_socket_close")(this.handle);
    this.handle = CLOSED;
    this.#poller.remove(this);
  }

  poll(): void {
    const packet = native<Received | undefined>("xs_socket_receive")(this.handle);
    if (packet) this.#onPacket(new Uint8Array(packet), packet.address, packet.port);
  }
}
