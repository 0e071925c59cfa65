import { CloseCode, encodeJsonFrame, FrameType, ProtocolError } from "#shared/frames";
import { type Challenge, NONCE_BYTES, PROTOCOL_VERSION } from "#shared/handshake";
import { HANDSHAKE_TIMEOUT_MS } from "#shared/limits";
import { toHex } from "#shared/text";
import type { CancelTimer, Clock } from "../../common/clock.ts";
import type { Env } from "../../common/env.ts";
import { visitorOf } from "../../common/internal-headers.ts";
import { plainText } from "../../common/notices/notice.ts";
import { Blocklist } from "./blocklist.ts";
import { answerHello, type LinkKeys } from "./proofs.ts";
import { type CheckedHello, HelloSchema, parsePayload, VersionSchema } from "./schemas.ts";
import { closeSocket, framesOf, NORMAL_CLOSURE } from "./socket.ts";

const MAX_UNPROVEN = 32;
const MAX_UNPROVEN_PER_ADDRESS = 4;

interface Candidate {
  readonly address: string;
  readonly nonce: string;
  readonly keys: LinkKeys;
  readonly cancelTimeout: CancelTimer;
  hasSaidHello: boolean;
}

export interface GateOptions {
  readonly state: DurableObjectState;
  readonly env: Pick<Env, "WORKER_SECRET" | "HMAC_SECRET">;
  readonly clock: Clock;
  /** Deletes the edge's copies, and returns whether that worked. */
  purge(): boolean;
  onProven(socket: WebSocket, hello: CheckedHello): void;
}

/** Holds new sockets until they prove themselves. Their timeouts keep the object, and so this state, awake. */
export class Gate {
  readonly #options: GateOptions;
  readonly #blocklist: Blocklist;
  readonly #candidates = new Map<WebSocket, Candidate>();

  constructor(options: GateOptions) {
    this.#options = options;
    this.#blocklist = new Blocklist(options.state.storage, options.clock);
  }

  /** Upgrades the request and sends the challenge, or says why not. */
  admit(request: Request): Response {
    const { state, env, clock } = this.#options;
    // A secret piped into `wrangler secret put` may end in a newline, which config.txt cannot hold.
    const workerKey = env.WORKER_SECRET?.trim();
    if (!workerKey) {
      return plainText(503, "This Worker has no WORKER_SECRET. Set it with: chipsite deploy");
    }
    if (request.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      return plainText(426, "This is the chip's WebSocket.");
    }
    const { address } = visitorOf(request);
    const refusal = this.#checkAddress(address);
    if (refusal) return refusal;
    this.#makeRoom();

    const { 0: client, 1: socket } = new WebSocketPair();
    state.acceptWebSocket(socket);
    const nonce = toHex(crypto.getRandomValues(new Uint8Array(NONCE_BYTES)));
    this.#candidates.set(socket, {
      address,
      nonce,
      keys: { workerKey, deviceKey: env.HMAC_SECRET?.trim() },
      hasSaidHello: false,
      cancelTimeout: clock.after(HANDSHAKE_TIMEOUT_MS, () =>
        this.#reject(socket, CloseCode.timeout, "handshake timed out"),
      ),
    });
    const challenge: Challenge = { versions: [PROTOCOL_VERSION], nonce };
    socket.send(encodeJsonFrame(FrameType.challenge, 0, challenge));
    return new Response(null, { status: 101, webSocket: client });
  }

  async receive(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const candidate = this.#candidates.get(socket);
    if (!candidate) return closeSocket(socket, CloseCode.timeout, "handshake timed out");
    try {
      for (const { type, payload } of [...framesOf(message)]) {
        if (type === FrameType.hello) await this.#checkHello(socket, candidate, payload);
        else if (Object.values<number>(FrameType).includes(type)) throw new ProtocolError("expected hello");
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.#reject(socket, CloseCode.protocol, error.message);
    }
  }

  /** Returns whether the socket was still waiting here. */
  forget(socket: WebSocket): boolean {
    this.#candidates.get(socket)?.cancelTimeout();
    return this.#candidates.delete(socket);
  }

  #checkAddress(address: string): Response | undefined {
    const blockedMs = this.#blocklist.remainingMs(address);
    if (blockedMs > 0) return plainText(429, "Too many failed handshakes from this address.", blockedMs);
    const fromAddress = [...this.#candidates.values()].filter((other) => other.address === address);
    if (fromAddress.length < MAX_UNPROVEN_PER_ADDRESS) return;
    return plainText(503, "Too many unproven sockets from this address.", HANDSHAKE_TIMEOUT_MS);
  }

  /** The oldest gives way. Refusing the newest would let a few idle strangers keep the chip out. */
  #makeRoom(): void {
    const [oldest] = this.#candidates.keys();
    if (!oldest || this.#candidates.size < MAX_UNPROVEN) return;
    this.forget(oldest);
    closeSocket(oldest, CloseCode.timeout, "too many unproven sockets");
  }

  async #checkHello(socket: WebSocket, candidate: Candidate, payload: Uint8Array): Promise<void> {
    if (candidate.hasSaidHello) throw new ProtocolError("second hello");
    candidate.hasSaidHello = true;
    if (parsePayload(VersionSchema, payload, "hello").version !== PROTOCOL_VERSION) {
      return this.#reject(socket, CloseCode.version, `this Worker speaks version ${PROTOCOL_VERSION}`);
    }
    const hello = parsePayload(HelloSchema, payload, "hello");
    const answer = await answerHello(candidate.keys, candidate.nonce, hello);
    if (typeof answer === "string") return this.#reject(socket, CloseCode.badProof, answer);
    if (!this.forget(socket)) return;
    const purged = hello.purge ? this.#options.purge() : undefined;
    socket.send(encodeJsonFrame(FrameType.welcome, 0, { ...answer, purged }));
    if (hello.probe) closeSocket(socket, NORMAL_CLOSURE, "the keys are right");
    else this.#options.onProven(socket, hello);
  }

  #reject(socket: WebSocket, code: number, reason: string): void {
    const candidate = this.#candidates.get(socket);
    if (!candidate) return;
    this.forget(socket);
    this.#blocklist.recordFailure(candidate.address);
    closeSocket(socket, code, reason);
  }
}
