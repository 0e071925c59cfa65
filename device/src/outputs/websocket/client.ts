import { decodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import type { Closable, Socket, SocketListener } from "../../board.ts";
import { jsonArray } from "../../net/http/responses.ts";
import { explainError } from "../../net/http/router.ts";
import type { Follower, Registry } from "../../things/registry.ts";
import { stateJson } from "../../things/state.ts";
import type { Writer } from "../../things/thing.ts";
import { parseWrite, writeTo } from "../../things/write.ts";
import { CloseCode, encodeFrame, FrameReader, Opcode, Violation } from "./frames.ts";

const STEPS_PER_TURN = 6;
const STALL_TIMEOUT_MS = 10_000;
const SILENCE_TIMEOUT_MS = 30_000;

export interface ClientHost {
  readonly registry: Registry;
  statsJson(): string;
  forget(client: SocketClient): void;
}

/** One WebSocket. It holds at most one frame: what a slow client has missed is read afresh from the registry. */
export class SocketClient implements SocketListener, Follower, Writer {
  readonly address: string;
  readonly isOwner: boolean;
  cancelled = false;
  readonly #host: ClientHost;
  readonly #socket: Socket;
  readonly #reader = new FrameReader();
  /** Results of writes. No write is read while one waits here. */
  readonly #results: string[] = [];
  #frames: Iterator<Uint8Array, void> | undefined;
  #unsent: Uint8Array | undefined;
  #revision = 0;
  #isBeatDue = true;
  #sentAtMs: number;
  #heardAtMs: number;
  #nextTurn: Closable | undefined;

  constructor(host: ClientHost, socket: Socket, address: string, isOwner: boolean) {
    this.address = address;
    this.isOwner = isOwner;
    this.#host = host;
    this.#socket = socket;
    this.#sentAtMs = this.#heardAtMs = host.registry.core.timers.nowMs();
    host.registry.follow(this);
    this.onChange();
  }

  onChange(): void {
    if (this.cancelled) return;
    this.#nextTurn ??= this.#host.registry.core.timers.after(0, "ws", () => {
      this.#nextTurn = undefined;
      this.#work();
    });
  }

  onBeat(): void {
    const nowMs = this.#host.registry.core.timers.nowMs();
    const isStalled = this.#unsent && nowMs - this.#sentAtMs >= STALL_TIMEOUT_MS;
    if (isStalled || nowMs - this.#heardAtMs >= SILENCE_TIMEOUT_MS) this.close(CloseCode.tooSlow);
    this.#isBeatDue = true;
    this.onChange();
  }

  onReadable(): void {
    this.#work();
  }

  onWritable(): void {
    this.#work();
  }

  onClosed(): void {
    this.close();
  }

  close(code?: number): void {
    if (this.cancelled) return;
    this.cancelled = true;
    this.#nextTurn?.close();
    this.#host.forget(this);
    this.#host.registry.unfollow(this);
    for (const thing of this.#host.registry.declared) thing.onWriterLeft?.(this);
    const farewell = code && !this.#unsent && encodeFrame(Opcode.close, Uint8Array.of(code >> 8, code & 255));
    if (farewell && this.#socket.writable >= farewell.length) this.#socket.write(farewell);
    this.#socket.close();
  }

  #work(): void {
    try {
      for (let steps = 0; steps < STEPS_PER_TURN; steps++) if (this.cancelled || !this.#step()) return;
      this.onChange();
    } catch (error) {
      if (!(error instanceof Violation)) this.#host.registry.core.log.failure("ws", error);
      this.close(error instanceof Violation ? error.code : undefined);
    }
  }

  /** Returns whether there may be more to do. */
  #step(): boolean {
    if (this.#unsent) return this.#send(this.#unsent);
    const next = this.#frames?.next();
    if (next && !next.done) return this.#send(next.value);
    const hasRead = this.#receive();
    const isDue =
      this.#results.length > 0 || this.#isBeatDue || this.#revision < this.#host.registry.revision;
    this.#frames = isDue ? this.#catchUp() : undefined;
    return hasRead || isDue;
  }

  #send(bytes: Uint8Array): boolean {
    const count = Math.min(bytes.length, this.#socket.writable);
    this.#unsent = count < bytes.length ? bytes.subarray(count) : undefined;
    if (count === 0) return false;
    this.#socket.write(bytes.subarray(0, count));
    this.#sentAtMs = this.#host.registry.core.timers.nowMs();
    return true;
  }

  *#catchUp(): Generator<Uint8Array, void> {
    const { registry } = this.#host;
    const since = this.#revision;
    this.#revision = registry.revision;
    if (since < registry.reshapedAt) {
      // One message in many frames, so that it is never held whole.
      yield encodeFrame(Opcode.text, `{"type":"state","owner":${this.isOwner},"things":`, false);
      for (const piece of jsonArray(registry.list(), stateJson))
        yield encodeFrame(Opcode.continuation, piece, false);
      yield encodeFrame(Opcode.continuation, "}");
    } else if (since < this.#revision) {
      for (const thing of registry.list(since)) {
        yield encodeFrame(Opcode.text, `{"type":"change","thing":${stateJson(thing, since)}}`);
      }
    }
    for (const result of this.#results.splice(0)) yield encodeFrame(Opcode.text, result);
    if (!this.#isBeatDue) return;
    this.#isBeatDue = false;
    yield encodeFrame(Opcode.text, `{"type":"stats","stats":${this.#host.statsJson()}}`);
    yield encodeFrame(Opcode.ping, "");
  }

  #receive(): boolean {
    const message = this.#reader.read(this.#socket);
    if (!message) return false;
    this.#heardAtMs = this.#host.registry.core.timers.nowMs();
    if (message.opcode === Opcode.close) this.close(CloseCode.normal);
    else if (message.opcode === Opcode.ping) this.#unsent = encodeFrame(Opcode.pong, message.payload);
    else if (message.opcode === Opcode.text) this.#write(decodeUtf8(message.payload));
    return true;
  }

  #write(text: string): void {
    // Found without parsing, so that a guest's JSON never becomes objects.
    const ref = Number(/"ref"\s{0,32}:\s{0,32}(-?[\d.]{1,32})/.exec(text)?.[1]);
    try {
      if (!this.isOwner) throw new HttpError(401, "Only the signed-in owner may write.");
      const { id, value } = parseWrite(text);
      const pending = writeTo(this.#host.registry.find(String(id)), value, this);
      if (pending) pending.then(this.#answer.bind(this, ref), this.#answer.bind(this, ref));
      else this.#answer(ref, undefined);
    } catch (error) {
      this.#answer(ref, error);
    }
  }

  #answer(ref: number, failure: unknown): void {
    const [status, error] = failure ? explainError(failure, this.#host.registry.core.log) : [200];
    this.#results.push(JSON.stringify({ type: "result", ref, status, error }));
    this.onChange();
  }
}
