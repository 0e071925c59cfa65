import { createHmac } from "node:crypto";
import { decodeFrames, encodeJsonFrame, FrameType } from "#shared/frames";
import { proofText } from "#shared/handshake";

/** The relay's end of an uplink, in a test's hands. Its send buffer empties only on `drain`. */
export class FakeUplink {
  writable = 8192;
  frames = [];
  closed = undefined;

  constructor(options, listener) {
    this.options = options;
    this.listener = listener;
  }

  send(message) {
    if (this.closed || message.length > this.writable) throw new Error("the uplink cannot take this message");
    this.writable -= message.length;
    this.frames.push(...decodeFrames(message.slice()));
  }

  close(code, reason) {
    this.closed ??= { code, reason };
  }

  drain() {
    this.writable = 8192;
    this.listener.onWritable();
  }

  deliver(...frames) {
    this.listener.onMessage(new Uint8Array(Buffer.concat(frames)));
  }

  sent(type, stream) {
    return this.frames.filter((frame) => frame.type === type && frame.stream === (stream ?? frame.stream));
  }

  sentJson(type, stream) {
    return this.sent(type, stream).map(({ payload }) => JSON.parse(Buffer.from(payload).toString()));
  }

  sentBody(stream) {
    return Buffer.concat(this.sent(FrameType.data, stream).map(({ payload }) => payload));
  }

  /** Plays the relay's side of the handshake with these keys, and returns the chip's hello. */
  greet(key, deviceKey) {
    const nonce = "0".repeat(32);
    this.listener.onOpen();
    this.deliver(encodeJsonFrame(FrameType.challenge, 0, { versions: [1, 2], nonce }));
    const [hello] = this.sentJson(FrameType.hello);
    const sign = (secret) =>
      createHmac("sha256", secret)
        .update(proofText("relay", nonce, hello.nonce))
        .digest("hex");
    this.deliver(
      encodeJsonFrame(FrameType.welcome, 0, { proof: sign(key), deviceProof: deviceKey && sign(deviceKey) }),
    );
    return hello;
  }
}

/** A LAN client, in a test's hands. While `stalled`, it takes only what fits the chip's send buffer. */
export class FakeSocket {
  peerAddress = "192.168.1.9";
  closed = false;
  stalled = false;
  writable = 2920;
  #inbound = Buffer.alloc(0);
  #outbound = [];

  get received() {
    return Buffer.concat(this.#outbound).toString("latin1");
  }

  read(into) {
    const count = this.#inbound.copy(into);
    this.#inbound = this.#inbound.subarray(count);
    return count;
  }

  write(bytes) {
    if (this.closed || bytes.length > this.writable) throw new Error("the socket cannot take these bytes");
    if (this.stalled) this.writable -= bytes.length;
    this.#outbound.push(Buffer.from(bytes));
  }

  close() {
    this.closed = true;
  }

  send(content) {
    this.#inbound = Buffer.concat([this.#inbound, Buffer.from(content)]);
    if (!this.closed) this.listener.onReadable();
    return this;
  }

  hangUp() {
    if (!this.closed) this.listener.onClosed();
  }
}

/** No name is ever resolved, and no packet ever comes. */
export class FakeNetwork {
  uplinks = [];
  /** The UDP ports that are open. */
  udpPorts = new Set();
  #accept;

  resolve() {}

  openUdp(port) {
    this.udpPorts.add(port);
    return { send() {}, join() {}, close: () => this.udpPorts.delete(port) };
  }

  openUplink(options, listener) {
    this.uplinks.push(new FakeUplink(options, listener));
    return this.uplinks.at(-1);
  }

  listen(_port, accept) {
    this.#accept = accept;
    return { close() {} };
  }

  /** A connection that comes in, to whoever listens. */
  admitClient() {
    const socket = new FakeSocket();
    socket.listener = this.#accept(socket);
    return socket;
  }
}
