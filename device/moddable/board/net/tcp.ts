import {
  allowedSegments,
  type Closable,
  MAX_LAN_SOCKETS,
  type Network,
  type Socket,
  type SocketListener,
} from "../../../src/board.ts";
import type { Polled, Poller } from "./poller.ts";

/** As in ../c/sockets.c. */
const READABLE = 1;
const GONE = 2;

const CLOSED = -1;

class TcpSocket implements Socket, Polled {
  readonly peerAddress: string;
  listener: SocketListener | undefined;
  handle: number;
  readonly #poller: Poller;
  /** The listener that accepted it, if it is the LAN's. */
  readonly #acceptor: TcpListener | undefined;
  /** Whether the listener has read since it was last told to. One that has not wants no reminders. */
  #isReading = true;
  #awaitsRoom = true;
  #hasFailed = false;

  constructor(poller: Poller, handle: number, peerAddress: string, acceptor?: TcpListener) {
    this.peerAddress = peerAddress;
    this.#poller = poller;
    this.handle = handle;
    this.#acceptor = acceptor;
    acceptor?.countSockets(1);
    poller.add(this);
  }

  get writable(): number {
    // Whoever asks may find it too little, and wait for more.
    this.#awaitsRoom = true;
    return this.#room();
  }

  read(into: Uint8Array): number {
    if (this.handle === CLOSED) return 0;
    this.#isReading = true;
    const count = native<number>("xs_socket_read")(this.handle, into);
    this.#hasFailed ||= count < 0;
    return Math.max(0, count);
  }

  write(bytes: Uint8Array): void {
    if (bytes.length === 0 || this.handle === CLOSED || this.#hasFailed) return;
    this.#hasFailed = !native<boolean>("xs_socket_write")(this.handle, bytes);
    this.#awaitsRoom = true;
  }

  close(): void {
    if (this.handle === CLOSED) return;
    native("xs_socket_drain")(this.handle);
    native("xs_socket_close")(this.handle);
    this.handle = CLOSED;
    this.listener = undefined;
    this.#poller.remove(this);
    this.#acceptor?.countSockets(-1);
  }

  poll(): void {
    const state = this.#hasFailed ? GONE : native<number>("xs_socket_state")(this.handle);
    const { listener } = this;
    if (state === GONE) {
      this.close();
      listener?.onClosed();
      return;
    }
    if (this.#awaitsRoom && this.#room() > 0) {
      this.#awaitsRoom = false;
      listener?.onWritable();
    }
    if (state === READABLE && this.#isReading) {
      this.#isReading = false;
      this.listener?.onReadable();
    }
  }

  #room(): number {
    if (this.handle === CLOSED || this.#hasFailed) return 0;
    const isLan = this.#acceptor !== undefined;
    const segments = allowedSegments(native<number>("xs_sockets_free_heap")(), isLan);
    return native<number>("xs_socket_room")(this.handle, segments, isLan);
  }
}

/** Starts connecting. The listener hears `onWritable` once that has worked, and `onClosed` if it has not. */
export function connect(poller: Poller, address: string, port: number, listener: SocketListener): Socket {
  const socket = new TcpSocket(poller, native<number>("xs_socket_connect")(address, port), address);
  socket.listener = listener;
  return socket;
}

type Accept = Parameters<Network["listen"]>[1];

/** Listens on every interface. Port 0 takes a free one. */
export class TcpListener implements Closable, Polled {
  handle: number;
  readonly #poller: Poller;
  readonly #accept: Accept;
  #socketCount = 0;

  constructor(poller: Poller, port: number, accept: Accept) {
    this.#poller = poller;
    this.#accept = accept;
    this.handle = native<number>("xs_socket_listen")(port, MAX_LAN_SOCKETS);
    poller.add(this);
  }

  get port(): number {
    return native<number>("xs_socket_port")(this.handle);
  }

  /** A newcomer who finds the backlog full is ignored, and tries again. */
  countSockets(change: number): void {
    this.#socketCount += change;
    if (this.handle === CLOSED) return;
    native("xs_socket_set_backlog")(this.handle, MAX_LAN_SOCKETS - this.#socketCount);
  }

  close(): void {
    if (this.handle === CLOSED) return;
    native("xs_socket_close")(this.handle);
    this.handle = CLOSED;
    this.#poller.remove(this);
  }

  poll(): void {
    const peer = native<{ handle: number; address: string } | undefined>("xs_socket_accept")(this.handle);
    if (!peer) return;
    const socket = new TcpSocket(this.#poller, peer.handle, peer.address, this);
    try {
      socket.listener = this.#accept(socket);
    } finally {
      if (!socket.listener) socket.close();
    }
  }
}
