import { describeError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, Network, Socket, SocketListener } from "../../board.ts";
import {
  CONNACK,
  connectPacket,
  KEEP_ALIVE_SECONDS,
  type MqttLogin,
  PUBLISH,
  pingPacket,
  publishPacket,
  RETAIN,
  subscribePacket,
} from "./mqtt-packets.ts";

const TICK_MS = (KEEP_ALIVE_SECONDS * 1000) / 2;
const MAX_TOPIC_BYTES = 256;
const SKIP_BUFFER_BYTES = 256;
const REFUSALS = Object.freeze([
  "it does not speak MQTT 3.1.1",
  "bad client id",
  "unavailable",
  "bad user name or password",
  "not authorized",
]);

export interface MqttOptions extends MqttLogin {
  readonly host: string;
  readonly port: number;
  /** A longer incoming message is skipped. */
  readonly maxMessageBytes: number;
}

export interface MqttListener {
  onOpen(): void;
  onMessage(topic: string, payload: Uint8Array, retained: boolean): void;
  onWritable(): void;
  onClosed(reason: string): void;
}

/** One clean MQTT 3.1.1 session at QoS 0. It does not reconnect. */
export class MqttSession implements Closable, SocketListener {
  readonly #maxMessageBytes: number;
  #listener: MqttListener | undefined;
  #socket: Socket | undefined;
  readonly #timer: Closable;
  #unsentConnect: Uint8Array | undefined;
  #isOpen = false;
  #heardSinceTick = false;
  #lastId = 0;
  /** The packet being read: its first byte or 0, how far its length has come, and its body unless skipped. */
  #type = 0;
  #lengthShift = 0;
  #remaining = 0;
  #body: Uint8Array | undefined;

  constructor(
    { board, timers }: Pick<Core, "board" | "timers">,
    options: MqttOptions,
    listener: MqttListener,
  ) {
    this.#maxMessageBytes = options.maxMessageBytes;
    this.#listener = listener;
    this.#unsentConnect = connectPacket(options);
    board.network.resolve(options.host, this.#connect.bind(this, board.network, options));
    this.#timer = timers.every(TICK_MS, "mqtt", this.#tick.bind(this));
  }

  /** This and `subscribe` return false, having sent nothing, when there is no room until the next `onWritable`. */
  publish(topic: string, payload: Uint8Array, retain: boolean): boolean {
    return this.#isOpen && this.#send(publishPacket(topic, payload, retain));
  }

  subscribe(filter: string): boolean {
    this.#lastId = (this.#lastId % 0xffff) + 1;
    return this.#isOpen && this.#send(subscribePacket(this.#lastId, filter));
  }

  /** Sends no DISCONNECT, so that the broker publishes the will. */
  close(): void {
    this.#timer.close();
    this.#socket?.close();
    this.#socket = this.#listener = undefined;
    this.#isOpen = false;
  }

  onClosed(): void {
    this.#fail(this.#unsentConnect ? "cannot connect" : "the broker closed the connection");
  }

  onWritable(): void {
    if (this.#isOpen) this.#listener?.onWritable();
    else if (this.#unsentConnect && this.#send(this.#unsentConnect)) this.#unsentConnect = undefined;
  }

  onReadable(): void {
    this.#heardSinceTick = true;
    const byte = new Uint8Array(1);
    for (;;) {
      const inHead = this.#lengthShift >= 0;
      const count = this.#socket?.read(inHead ? byte : this.#restOfBody());
      if (!count) return;
      if (inHead) this.#takeHeadByte(byte[0] ?? 0);
      else this.#remaining -= count;
      if (this.#lengthShift < 0 && this.#remaining === 0) this.#deliver();
    }
  }

  #connect(network: Network, { host, port }: MqttOptions, address: string | undefined): void {
    if (!this.#listener) return;
    try {
      if (address === undefined) throw new Error(`cannot resolve ${host}`);
      this.#socket = network.connect(address, port, this);
    } catch (error) {
      this.#fail(describeError(error));
    }
  }

  #fail(reason: string): void {
    const listener = this.#listener;
    this.close();
    listener?.onClosed(reason);
  }

  #restOfBody(): Uint8Array {
    return (
      this.#body?.subarray(-this.#remaining) ?? new Uint8Array(Math.min(this.#remaining, SKIP_BUFFER_BYTES))
    );
  }

  #takeHeadByte(byte: number): void {
    if (this.#type === 0) {
      this.#type = byte;
      return;
    }
    this.#remaining |= (byte & 0x7f) << this.#lengthShift;
    this.#lengthShift = byte & 0x80 ? this.#lengthShift + 7 : -1;
    if (this.#lengthShift > 21) this.#fail("malformed packet");
    else if (this.#lengthShift < 0 && this.#remaining <= 2 + MAX_TOPIC_BYTES + this.#maxMessageBytes) {
      this.#body = new Uint8Array(this.#remaining);
    }
  }

  #deliver(): void {
    const type = this.#type;
    const body = this.#body;
    this.#type = this.#lengthShift = 0;
    this.#body = undefined;
    if (!body) return;
    if (type === CONNACK) this.#onAnswer(body[1] ?? 0);
    else if ((type & ~RETAIN) === PUBLISH) this.#onPublish(body, (type & RETAIN) !== 0);
  }

  #onAnswer(refusal: number): void {
    this.#isOpen = refusal === 0;
    if (this.#isOpen) this.#listener?.onOpen();
    else this.#fail(`the broker refused: ${REFUSALS[refusal - 1] ?? refusal}`);
  }

  #onPublish(body: Uint8Array, retained: boolean): void {
    const topicEnd = 2 + (((body[0] ?? 0) << 8) | (body[1] ?? 0));
    if (topicEnd > body.length) this.#fail("malformed packet");
    else if (body.length - topicEnd <= this.#maxMessageBytes) {
      const topic = new TextDecoder().decode(body.subarray(2, topicEnd));
      this.#listener?.onMessage(topic, body.subarray(topicEnd), retained);
    }
  }

  #send(packet: Uint8Array): boolean {
    if (!this.#socket || packet.length > this.#socket.writable) return false;
    this.#socket.write(packet);
    return true;
  }

  #tick(): void {
    if (this.#heardSinceTick) this.#send(pingPacket());
    else this.#fail("the broker does not answer");
    this.#heardSinceTick = false;
  }
}
