import { createConnection, type Socket as HostSocket } from "node:net";
import {
  type Closable,
  MAX_LAN_SOCKETS,
  RECEIVE_SEGMENTS,
  SEGMENT_BYTES,
  type Socket,
  type SocketListener,
} from "../../src/board.ts";
import type { Lease } from "./boot.ts";
import { HEAP_COSTS, type Holding, SendQueue } from "./heap.ts";
import { isLoopback, type Stack } from "./stack.ts";

const HTTP_PORT = 80;
const LINGER_MS = 5000;

class TcpSocket implements Socket {
  readonly peerAddress: string;
  listener: SocketListener | undefined;
  readonly #host: HostSocket;
  readonly #lease: Lease;
  readonly #sent: SendQueue;
  readonly #received: Holding;
  #unread: Uint8Array = new Uint8Array(0);
  #closesGently = false;

  constructor(stack: Stack, host: HostSocket, peerAddress: string, isIncoming: boolean) {
    this.#host = host;
    this.peerAddress = peerAddress;
    this.#sent = new SendQueue(stack.heap, isIncoming);
    this.#received = stack.heap.draw();
    const onLost = (): void => this.listener?.onClosed();
    const lease = stack.connect({ isIncoming, onLost, release: () => this.#release() });
    this.#lease = lease;
    host.on("data", (chunk: Buffer) => {
      if (!lease.isOpen) return;
      host.pause();
      this.#setUnread(chunk);
      lease.call(() => this.listener?.onReadable());
    });
    host.on("connect", () => lease.call(() => this.listener?.onWritable()));
    host.on("close", () => lease.finish(onLost));
    host.resume();
  }

  get writable(): number {
    return this.#lease.isOpen && !this.#host.pending ? this.#sent.roomBytes : 0;
  }

  read(into: Uint8Array): number {
    const piece = this.#unread.subarray(0, into.length);
    into.set(piece);
    this.#setUnread(this.#unread.subarray(piece.length));
    if (piece.length > 0 && this.#unread.length === 0) this.#lease.later(() => this.#host.resume());
    return piece.length;
  }

  write(bytes: Uint8Array): void {
    if (!this.#lease.isOpen) return;
    const acknowledge = this.#sent.add(bytes.length);
    this.#host.write(Buffer.from(bytes), (error) => {
      if (error) return;
      this.#lease.later(() => {
        acknowledge();
        this.listener?.onWritable();
      });
    });
  }

  close(): void {
    this.#closesGently = true;
    this.#lease.close();
  }

  /** The chip holds what fits its window. The rest stands for bytes that the peer has yet to send. */
  #setUnread(bytes: Uint8Array): void {
    this.#unread = bytes;
    const segments = Math.min(RECEIVE_SEGMENTS, Math.ceil(bytes.length / SEGMENT_BYTES));
    this.#received.hold(segments * HEAP_COSTS.segment);
  }

  #release(): void {
    this.#sent.clear();
    this.#setUnread(new Uint8Array(0));
    if (!this.#closesGently || this.#host.pending) {
      this.#host.destroy();
      return;
    }
    // Destroying a socket that has unread bytes resets it, and the peer would lose the response.
    this.#host.end().resume();
    this.#host.setTimeout(LINGER_MS, () => this.#host.destroy());
  }
}

/** Connects only to this computer, so a copy of a real card cannot disturb a real home. */
export function connect(stack: Stack, address: string, port: number, listener: SocketListener): Socket {
  const obstacle = isLoopback(address) ? stack.obstacle : "the simulated board reaches only localhost";
  if (obstacle) throw new Error(obstacle);
  // An error is followed by `close`, which the listener hears of.
  const host = createConnection({ host: address, port, noDelay: true }).on("error", () => {});
  return Object.assign(new TcpSocket(stack, host, address, false), { listener });
}

/** Serves the chip's port 80 on the simulator's LAN port. */
export function listen(
  stack: Stack,
  port: number,
  accept: (socket: Socket) => SocketListener | undefined,
): Closable {
  const { lanPort } = stack.hardware;
  if (port !== HTTP_PORT) throw new Error(`the simulated board forwards only port ${HTTP_PORT}`);
  if (lanPort.onConnection) throw new Error(`port ${port} is in use`);
  // A chip with no connection to spare ignores the newcomer, who keeps trying.
  const waiting: HostSocket[] = [];
  const admit = (): void => {
    while (lease.isOpen && stack.hasRoom && stack.incomingCount < MAX_LAN_SOCKETS) {
      const host = waiting.shift();
      if (!host) return;
      if (host.destroyed || !stack.radio.isReachable) {
        host.destroy();
        continue;
      }
      const socket = new TcpSocket(stack, host, host.remoteAddress ?? "", true);
      socket.listener = accept(socket);
    }
  };
  const lease = stack.boot.hold(() => {
    lanPort.onConnection = undefined;
    for (const host of waiting.splice(0)) host.destroy();
  });
  lanPort.onConnection = (host) => {
    waiting.push(host);
    lease.call(admit);
  };
  stack.onConnectionFreed = () => {
    if (waiting.length > 0) lease.later(admit);
  };
  return lease;
}
