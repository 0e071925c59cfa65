import type { Closable } from "./closable.ts";

export interface SocketListener {
  /** More bytes have arrived. Those left unread wait, and hold the peer back. */
  onReadable(): void;
  /** `writable` has grown. */
  onWritable(): void;
  /** The peer has gone. */
  onClosed(): void;
}

export interface Socket extends Closable {
  readonly peerAddress: string;
  /** How many bytes `write` takes now. It shrinks with the free heap, so read it once for each write. */
  readonly writable: number;
  /** Returns the count read: 0 when nothing waits. */
  read(into: Uint8Array): number;
  write(bytes: Uint8Array): void;
  /** Bytes already written are still sent. */
  close(): void;
}

export interface UplinkOptions {
  readonly host: string;
  readonly port: number;
  readonly path: string;
  readonly secure: boolean;
  /** Cloudflare challenges a request without one. */
  readonly userAgent: string;
  /** DER certificates to trust besides the built-in roots. */
  readonly extraRoots: readonly Uint8Array[];
  /** A longer message closes the socket before it is held in memory. */
  readonly maxMessageBytes: number;
}

export interface UplinkListener {
  onOpen(): void;
  onMessage(message: Uint8Array): void;
  onWritable(): void;
  /** Any failure or close, with a reason fit for the error log. */
  onClosed(reason: string): void;
}

/** A WebSocket that carries binary messages. */
export interface Uplink extends Closable {
  /** The longest message that `send` takes now. */
  readonly writable: number;
  send(message: Uint8Array): void;
  close(code?: number, reason?: string): void;
}

export type PacketListener = (packet: Uint8Array, address: string, port: number) => void;

export interface UdpSocket extends Closable {
  /** A packet that cannot be sent is lost like any other. */
  send(packet: Uint8Array, address: string, port: number): void;
  /** Also receives what is sent to a multicast group, on the interface that has `localAddress`. */
  join(group: string, localAddress: string): void;
}

/** Addresses are IPv4. Any call may throw for want of a socket or of memory. */
export interface Network {
  /** `done` gets undefined on failure. An address resolves to itself. */
  resolve(host: string, done: (address: string | undefined) => void): void;
  /** The listener hears `onWritable` once the connection is made, and `onClosed` if it cannot be. */
  connect(address: string, port: number, listener: SocketListener): Socket;
  /** `accept` returns the socket's listener, or nothing once it has closed the socket. */
  listen(port: number, accept: (socket: Socket) => SocketListener | undefined): Closable;
  openUplink(options: UplinkOptions, listener: UplinkListener): Uplink;
  /** Port 0 takes a free one. */
  openUdp(port: number, onPacket: PacketListener): UdpSocket;
}
