import {
  decodeCredit,
  decodeFrames,
  decodeJsonPayload,
  encodeCreditFrame,
  encodeFrame,
  encodeJsonFrame,
  FrameType,
} from "#shared/frames";
import { proofText } from "#shared/handshake";
import { INITIAL_CHIP_CREDIT_BYTES } from "#shared/limits";
import { decodeUtf8, encodeUtf8, toHex } from "#shared/text";
import { joinBytes } from "../common/bytes.ts";
import { Signal } from "../common/signal.ts";
import { visit } from "./site.ts";

export const CHIP_NONCE = "f".repeat(32);
const DATA_BYTES = 8000;

export async function hmac(secret, text) {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", encodeUtf8(secret), algorithm, false, ["sign"]);
  return toHex(new Uint8Array(await crypto.subtle.sign("HMAC", key, encodeUtf8(text))));
}

const toBytes = (body) => (typeof body === "string" ? encodeUtf8(body) : body);

/** The chip's end of one stream. `head` is what the relay sent on it. */
class Exchange {
  head;
  pieces = [];
  hasEnded = false;
  resetReason;
  credit = INITIAL_CHIP_CREDIT_BYTES;
  sentBytes = 0;
  chip;
  id;

  constructor(chip, id) {
    this.chip = chip;
    this.id = id;
  }

  get body() {
    return joinBytes(this.pieces);
  }

  start(status, headers = {}, page?) {
    this.chip.send(encodeJsonFrame(FrameType.response, this.id, { status, headers, page }));
  }

  /** Keeps within the credit, and gives up if the stream is reset. */
  async write(body) {
    for (let rest = toBytes(body); rest.length > 0; ) {
      await this.chip.until(() => this.credit > 0 || this.resetReason !== undefined);
      if (this.resetReason !== undefined) return;
      const size = Math.min(rest.length, this.credit, DATA_BYTES);
      this.chip.send(encodeFrame(FrameType.data, this.id, rest.subarray(0, size)));
      this.credit -= size;
      this.sentBytes += size;
      rest = rest.subarray(size);
    }
  }

  end = () => this.chip.send(encodeFrame(FrameType.end, this.id));
  reset = () => this.chip.send(encodeFrame(FrameType.reset, this.id));
  grant = (bytes) => this.chip.send(encodeCreditFrame(this.id, bytes));

  /** A whole response, in one message if it is small. */
  async reply({ status = 200, headers = {}, body = "", page }) {
    const bytes = toBytes(body);
    const head = { status, headers: { "content-length": String(bytes.length), ...headers }, page };
    const start = encodeJsonFrame(FrameType.response, this.id, head);
    if (bytes.length < 4000) {
      const data = encodeFrame(FrameType.data, this.id, bytes);
      return this.chip.send(start, data, encodeFrame(FrameType.end, this.id));
    }
    this.chip.send(start);
    await this.write(bytes);
    this.end();
  }
}

/** Speaks the real protocol over a real socket, and does only what a test tells it to. */
class ScriptedChip {
  challenge;
  welcome;
  closed;
  messages = [];
  events = [];
  requests = [];
  pongs = 0;
  /** Returns the reply to a request, or undefined to leave it to the test. */
  answer = (_head) => undefined;
  socket;
  #streams = new Map();
  #changed = new Signal();
  #taken = 0;
  #lastId = 0;

  constructor(socket) {
    this.socket = socket;
    socket.binaryType = "arraybuffer";
    socket.addEventListener("message", ({ data }) => {
      this.messages.push(data);
      for (const frame of decodeFrames(new Uint8Array(data))) this.#receive(frame);
      this.#changed.notify();
    });
    socket.addEventListener("close", ({ code, reason }) => {
      this.closed = { code, reason };
      this.#changed.notify();
    });
    socket.accept({ allowHalfOpen: true });
  }

  async until(condition) {
    while (!condition()) await this.#changed.wait();
    return condition();
  }

  send = (...frames) => this.socket.send(joinBytes(frames));
  emit = (name, data) => this.send(encodeJsonFrame(FrameType.event, 0, { name, data }));
  closure = () => this.until(() => this.closed);

  /** The next request that the test has not yet taken. */
  nextRequest() {
    const index = this.#taken++;
    return this.until(() => this.requests[index]);
  }

  /** Returns once the relay has dealt with all that was sent before. It is also a sign of life. */
  async sync() {
    const before = this.pongs;
    this.send(encodeFrame(FrameType.ping, 0));
    await this.until(() => this.pongs > before);
  }

  async hello(overrides = {}) {
    const text = proofText("chip", (await this.until(() => this.challenge)).nonce, CHIP_NONCE);
    const proofs = {
      proof: await hmac("worker secret", text),
      deviceProof: await hmac("device secret", text),
    };
    const hello = { version: 1, nonce: CHIP_NONCE, firmware: "1.0.0", maxStreams: 4, queries: [] };
    this.send(encodeJsonFrame(FrameType.hello, 0, { ...hello, ...proofs, ...overrides }));
    await this.until(() => this.welcome ?? this.closed);
    return this;
  }

  /** Opens a stream to the relay's services. */
  call(method, url, headers = {}) {
    this.#lastId += 2;
    const exchange = new Exchange(this, this.#lastId);
    this.#streams.set(exchange.id, exchange);
    this.send(encodeJsonFrame(FrameType.request, exchange.id, { method, url, headers }));
    return exchange;
  }

  #receive({ type, stream, payload }) {
    if (type === FrameType.request) this.#streams.set(stream, new Exchange(this, stream));
    const exchange = this.#streams.get(stream);
    if (type === FrameType.challenge) this.challenge = decodeJsonPayload(payload);
    else if (type === FrameType.welcome) this.welcome = decodeJsonPayload(payload);
    else if (type === FrameType.pong) this.pongs++;
    else if (type === FrameType.event) this.events.push(decodeJsonPayload(payload));
    else if (type === FrameType.data) exchange.pieces.push(payload);
    else if (type === FrameType.end) exchange.hasEnded = true;
    else if (type === FrameType.reset) exchange.resetReason = decodeUtf8(payload);
    else if (type === FrameType.credit) exchange.credit += decodeCredit(payload);
    else exchange.head = decodeJsonPayload(payload);
    if (type !== FrameType.request) return;
    this.requests.push(exchange);
    const reply = this.answer(exchange.head);
    if (reply) void exchange.reply(reply);
  }
}

export const knock = (headers = {}) => visit("/_ws", { upgrade: "websocket", ...headers });
export const dial = async (headers = {}) => new ScriptedChip((await knock(headers)).webSocket);

/** A chip that has finished its handshake. */
export async function linkChip(answer?, hello = {}) {
  const chip = await dial();
  if (answer) chip.answer = answer;
  return chip.hello(hello);
}

/** Closes the chip's socket and waits until the relay has noticed. */
export async function unplug(chip) {
  chip.socket.close(1000);
  await chip.closure();
}
