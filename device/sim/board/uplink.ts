import { WebSocket } from "ws";
import type { Uplink, UplinkListener, UplinkOptions } from "../../src/board.ts";
import type { Lease } from "./boot.ts";
import type { Hardware } from "./hardware.ts";
import type { Stack } from "./stack.ts";
import { Wire } from "./wire.ts";

export const UPLINK_SEND_BUFFER_BYTES = 8192;
const MAX_CLOSE_REASON_BYTES = 123;
const LINGER_MS = 2000;

class ShapedUplink implements Uplink {
  readonly #hardware: Hardware;
  readonly #listener: UplinkListener;
  readonly #lease: Lease;
  readonly #socket: WebSocket;
  readonly #up: Wire;
  readonly #down: Wire;
  readonly #stopWatching: () => void;
  #isOpen = false;
  #farewell: { readonly code: number; readonly reason: string } | undefined;
  #unacknowledgedBytes = 0;

  constructor(stack: Stack, options: UplinkOptions, listener: UplinkListener) {
    const { hardware } = stack;
    this.#hardware = hardware;
    this.#listener = listener;
    this.#up = new Wire(hardware.conditions, (bytes) => {
      this.#unacknowledgedBytes -= bytes;
      this.#lease.call(() => listener.onWritable());
    });
    this.#down = new Wire(hardware.conditions);
    this.#lease = stack.connect({
      isIncoming: false,
      onLost: () => listener.onClosed("network lost"),
      release: () => this.#release(),
    });
    // Whatever host the firmware names, the link goes to the local Worker.
    this.#socket = new WebSocket(hardware.uplinkOrigin + options.path, {
      headers: { "user-agent": options.userAgent },
      perMessageDeflate: false,
      maxPayload: options.maxMessageBytes,
    });
    this.#hear();
    this.#stopWatching = hardware.watch(() => {
      this.#up.retime();
      this.#down.retime();
    });
  }

  get writable(): number {
    if (!this.#isOpen || !this.#lease.isOpen) return 0;
    return Math.max(0, UPLINK_SEND_BUFFER_BYTES - this.#unacknowledgedBytes - this.#socket.bufferedAmount);
  }

  send(message: Uint8Array): void {
    if (!this.#lease.isOpen) return;
    if (message.length > this.writable) throw new RangeError("the uplink's send buffer is full");
    const copy = Buffer.from(message);
    this.#unacknowledgedBytes += copy.length;
    this.#up.send(copy.length, () => this.#transmit(copy));
  }

  close(code = 1000, reason = ""): void {
    if (this.#isOpen && this.#lease.isOpen) {
      this.#farewell = { code, reason: Buffer.byteLength(reason) <= MAX_CLOSE_REASON_BYTES ? reason : "" };
    }
    this.#lease.close();
  }

  #transmit(message: Buffer): void {
    if (this.#socket.readyState !== WebSocket.OPEN) return;
    this.#hardware.link.bytesUp += message.length;
    this.#socket.send(message, () => {
      if (wasHeldUp) this.#lease.later(() => this.#listener.onWritable());
    });
    const wasHeldUp = this.#socket.bufferedAmount > 0;
  }

  #hear(): void {
    const arrive = (bytes: number, callback: () => void): void => {
      if (this.#lease.isOpen) this.#down.send(bytes, () => this.#lease.call(callback));
    };
    const fail = (reason: string): void =>
      arrive(0, () => this.#lease.finish(() => this.#listener.onClosed(reason)));
    this.#socket.on("open", () =>
      arrive(0, () => {
        this.#isOpen = true;
        this.#listener.onOpen();
      }),
    );
    this.#socket.on("message", (data: Buffer, isBinary) => {
      if (!isBinary) return fail("text message");
      arrive(data.length, () => {
        this.#hardware.link.received(this, data);
        this.#listener.onMessage(new Uint8Array(data));
      });
    });
    this.#socket.on("unexpected-response", (_request, response) => fail(`HTTP ${response.statusCode}`));
    this.#socket.on("error", (error) => fail(error.message));
    this.#socket.on("close", (code, reason) => fail(`closed with ${code} ${reason}`.trim()));
  }

  #release(): void {
    this.#hardware.link.closed(this);
    this.#down.clear();
    const farewell = this.#farewell;
    if (!farewell) this.#up.clear();
    // The end crosses the wire too, so on a silent link the relay's side lingers.
    this.#up.send(0, () => {
      this.#stopWatching();
      if (!farewell) return this.#socket.terminate();
      this.#socket.close(farewell.code, farewell.reason);
      setTimeout(() => this.#socket.terminate(), LINGER_MS).unref();
    });
  }
}

/** The chip's WebSocket to the Worker, behind the workbench's rate limit and delay. */
export function openUplink(stack: Stack, options: UplinkOptions, listener: UplinkListener): Uplink {
  const { obstacle } = stack;
  if (!obstacle) return new ShapedUplink(stack, options, listener);
  const failure = stack.boot.after(0, () => listener.onClosed(obstacle));
  return { writable: 0, send() {}, close: () => failure.close() };
}
