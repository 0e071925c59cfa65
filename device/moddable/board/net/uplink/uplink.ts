import { MAX_MESSAGE_TO_RELAY_BYTES } from "#shared/limits";
import type {
  Clock,
  Network,
  Socket,
  SocketListener,
  TimerId,
  Uplink,
  UplinkListener,
} from "../../../../src/board.ts";
import type { Channel } from "./channel.ts";
import { describeClose, encodeClose } from "./close-frame.ts";
import { BINARY, CLOSE, FrameError, FrameReader, PING, PONG } from "./frame-reader.ts";
import { FrameWriter } from "./frame-writer.ts";
import { type Destination, UpgradeResponse, upgradeRequest } from "./upgrade.ts";

const NORMAL_CLOSURE = 1000;
const FRAMES_PER_TURN = 4;
const HANDSHAKE_POLL_MS = 10;

type Dialer = Pick<Network, "resolve" | "connect">;

export interface UplinkParts {
  readonly dialer: Dialer;
  readonly clock: Pick<Clock, "setTimeout" | "clearTimeout">;
}

/** A WebSocket client. Every failure, from DNS on, arrives later as `onClosed`. The caller sets the deadline. */
export class WebSocketUplink implements Uplink, SocketListener {
  readonly #clock: UplinkParts["clock"];
  readonly #destination: Destination;
  /** Dropped once used, with the roots that it holds. */
  #openChannel: ((socket: Socket) => Channel) | undefined;
  #listener: UplinkListener | undefined;
  #socket: Socket | undefined;
  #channel: Channel | undefined;
  #response: UpgradeResponse | undefined;
  #writer: FrameWriter | undefined;
  /** Set while the WebSocket is open. */
  #reader: FrameReader | undefined;
  #nextTurn: TimerId | undefined;
  #isClosed = false;

  constructor(
    { dialer, clock }: UplinkParts,
    destination: Destination,
    openChannel: (socket: Socket) => Channel,
    listener: UplinkListener,
  ) {
    this.#clock = clock;
    this.#destination = destination;
    this.#openChannel = openChannel;
    this.#listener = listener;
    try {
      dialer.resolve(destination.host, (address) => this.#connect(dialer, address));
    } catch {
      this.#connect(dialer, undefined);
    }
  }

  /** A message that fits is always taken whole: what the socket has no room for waits in the writer. */
  get writable(): number {
    return this.#reader && this.#writer?.hasRoom ? MAX_MESSAGE_TO_RELAY_BYTES : 0;
  }

  send(message: Uint8Array): void {
    if (!this.#reader) return;
    if (message.length > MAX_MESSAGE_TO_RELAY_BYTES)
      throw new RangeError("the message does not fit the uplink");
    try {
      this.#writer?.writeFrame(BINARY, message);
    } catch (error) {
      this.#failOn(error);
    }
  }

  close(code = NORMAL_CLOSURE, reason = ""): void {
    this.#listener = undefined;
    this.#sendClose(code, reason);
    this.#release();
  }

  onReadable(): void {
    this.#read(FRAMES_PER_TURN);
  }

  onWritable(): void {
    try {
      if (this.#socket) this.#channel ??= this.#openChannel?.(this.#socket);
      this.#openChannel = undefined;
      if (this.#writer) this.#writer.flush();
      else this.onReadable();
      if (this.writable > 0) this.#listener?.onWritable();
    } catch (error) {
      this.#failOn(error);
    }
  }

  onClosed(): void {
    // The last record may hold more frames than a turn takes, and the server's reason among them.
    if (this.#reader) this.#read(Number.POSITIVE_INFINITY);
    const { host, port } = this.#destination;
    this.#fail(this.#channel ? "the connection was lost" : `could not connect to ${host}:${port}`);
  }

  #connect(dialer: Dialer, address: string | undefined): void {
    if (this.#isClosed) return;
    try {
      if (address) this.#socket = dialer.connect(address, this.#destination.port, this);
      else this.#fail(`DNS: no address for ${this.#destination.host}`);
    } catch {
      this.onClosed();
    }
  }

  #read(maxFrames: number): void {
    try {
      if (!this.#reader) this.#open();
      for (let count = 0; count < maxFrames; count++) {
        const opcode = this.#reader?.next();
        const payload = this.#reader?.payload;
        if (!payload) return;
        if (opcode === BINARY) this.#listener?.onMessage(payload);
        else if (opcode === PING) this.#writer?.writeFrame(PONG, payload);
        else if (opcode === CLOSE) throw new FrameError(NORMAL_CLOSURE, describeClose(payload));
      }
      this.#readAfter(0);
    } catch (error) {
      this.#failOn(error);
    }
  }

  /** Takes the handshake, then the upgrade, as far as they go now. */
  #open(): void {
    const channel = this.#channel;
    if (!channel || !this.#socket) return;
    if (!this.#writer) {
      const progress = channel.advance();
      if (progress === "working") this.#readAfter(HANDSHAKE_POLL_MS);
      if (progress !== "ready") return;
      this.#response = new UpgradeResponse();
      this.#writer = new FrameWriter(this.#socket, channel);
      this.#writer.write(upgradeRequest(this.#destination));
    }
    if (!this.#response?.read(channel)) return;
    this.#response = undefined;
    this.#reader = new FrameReader(channel, this.#destination.maxMessageBytes);
    this.#listener?.onOpen();
  }

  #readAfter(delayMs: number): void {
    if (this.#isClosed) return;
    this.#nextTurn ??= this.#clock.setTimeout(() => {
      this.#nextTurn = undefined;
      this.onReadable();
    }, delayMs);
  }

  #sendClose(code: number, reason: string): void {
    if (!this.#reader) return;
    try {
      this.#writer?.writeFrame(CLOSE, encodeClose(code, reason));
    } catch {
      // The socket's end tells the server as much.
    }
  }

  #failOn(error: unknown): void {
    if (error instanceof FrameError) this.#sendClose(error.code, "");
    this.#fail(error instanceof Error ? error.message : String(error));
  }

  #fail(reason: string): void {
    if (this.#isClosed) return;
    this.#release();
    // This may be running inside a call that the firmware made.
    this.#clock.setTimeout(() => this.#listener?.onClosed(reason), 0);
  }

  #release(): void {
    this.#isClosed = true;
    if (this.#nextTurn !== undefined) this.#clock.clearTimeout(this.#nextTurn);
    this.#channel?.close();
    this.#socket?.close();
    this.#nextTurn =
      this.#openChannel =
      this.#channel =
      this.#socket =
      this.#writer =
      this.#reader =
        undefined;
  }
}
