// A second device, written from docs/reference/formats.md and importing nothing of the product's. It stands for all
// released firmware: if a change to the Worker breaks it, change the Worker and not this file.
import { createHmac, randomBytes } from "node:crypto";
import { once } from "node:events";
import { expect } from "vitest";
import { WebSocket } from "ws";

export const [CHALLENGE, HELLO, WELCOME, PING, PONG, EVENT] = [1, 2, 3, 4, 5, 6];
export const [REQUEST, RESPONSE, DATA, END, RESET, CREDIT] = [16, 17, 18, 19, 20, 21];
export const KEYS = { WORKER_SECRET: "clé\n", HMAC_SECRET: "second" };

export function frame(type, stream, content = Buffer.of()) {
  const payload = Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content));
  const header = Buffer.of(type, 0, 0, 0, 0, payload.length >> 8, payload.length);
  header.writeUInt32BE(stream, 1);
  return Buffer.concat([header, payload]);
}

export const credit = (stream, bytes) => frame(CREDIT, stream, Buffer.of(0, 0, bytes >> 8, bytes));

export class Device {
  frames = [];
  longestMessage = 0;

  constructor(site) {
    this.socket = new WebSocket(`${site.replace("http", "ws")}/_ws`, { perMessageDeflate: false });
    this.socket.on("message", (message) => {
      this.longestMessage = Math.max(this.longestMessage, message.length);
      for (let at = 0, end; at < message.length; at = end) {
        end = at + 7 + message.readUInt16BE(at + 5);
        this.frames.push({
          type: message[at],
          id: message.readUInt32BE(at + 1),
          payload: message.subarray(at + 7, end),
        });
      }
    });
  }

  send = (...frames) => this.socket.send(Buffer.concat(frames));

  async take(type, id?) {
    const find = () => this.frames.findIndex((each) => each.type === type && each.id === (id ?? each.id));
    while (find() < 0) await once(this.socket, "message");
    const [taken] = this.frames.splice(find(), 1);
    return { ...taken, json: () => JSON.parse(taken.payload) };
  }

  async link(about) {
    const challenge = (await this.take(CHALLENGE, 0)).json();
    expect(challenge.versions).toContain(1);
    const nonce = randomBytes(16).toString("hex");
    const proofs = (signer) => {
      const sign = (key) =>
        createHmac("sha256", key).update(`chipsite ${signer} ${challenge.nonce} ${nonce}`).digest("hex");
      return { proof: sign("clé"), deviceProof: sign("second") };
    };
    this.send(frame(HELLO, 0, { version: 1, nonce, ...proofs("chip"), ...about }));
    expect((await this.take(WELCOME, 0)).json()).toMatchObject(proofs("relay"));
  }

  /** Returns once the relay has dealt with these frames. */
  async tell(...frames) {
    this.send(...frames, frame(PING, 0));
    await this.take(PONG, 0);
  }

  /** A stream's body, up to its end. */
  async takeBody(id) {
    await this.take(END, id);
    const pieces = this.frames.filter((each) => each.type === DATA && each.id === id);
    return Buffer.concat(pieces.map(({ payload }) => payload));
  }

  /** Calls one of the relay's services, with a body that fits the first credit. */
  async call(id, head, body) {
    this.send(frame(REQUEST, id, head), ...(body.length > 0 ? [frame(DATA, id, body)] : []), frame(END, id));
    const response = (await this.take(RESPONSE, id)).json();
    this.send(credit(id, 8192));
    return { response, body: await this.takeBody(id) };
  }

  respond(id, head, text) {
    this.send(frame(RESPONSE, id, head), frame(DATA, id, Buffer.from(text)), frame(END, id));
  }

  async answer(head, text = "") {
    const { id, json } = await this.take(REQUEST);
    this.respond(id, { status: 200, headers: {}, ...head }, text);
    return json();
  }
}
