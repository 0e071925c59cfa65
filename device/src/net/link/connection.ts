import {
  CloseCode,
  decodeFrames,
  decodeJsonPayload,
  encodeFrame,
  encodeJsonFrame,
  type Frame,
  FrameType,
  ProtocolError,
} from "#shared/frames";
import { type Hello, LINK_PATH, type Proofs } from "#shared/handshake";
import { MAX_MESSAGE_TO_CHIP_BYTES, SILENCE_TIMEOUT_MS, STATS_INTERVAL_MS } from "#shared/limits";
import type { WorkerAddress } from "../../../common/config/worker-address.ts";
import { describeError } from "../../../common/errors.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, Uplink, UplinkListener } from "../../board.ts";
import { readExtraRoots } from "./extra-roots.ts";
import { answerChallenge, isGenuineWelcome } from "./handshake.ts";
import { MAX_VISITOR_STREAMS, Multiplexer } from "./multiplexer.ts";
import type { VisitorHandler } from "./visitor-request.ts";

/** A TLS handshake runs only when the chip has nothing else to do. */
const CONNECT_TIMEOUT_MS = 45_000;

/** A relay that keeps asking while it reads nothing must not fill the heap with answers. */
const MAX_QUEUED_BYTES = 8192;

export type LinkCore = Pick<Core, "board" | "config" | "log" | "timers" | "storage">;

export interface PublicSite {
  readonly handler: VisitorHandler;
  /** Working space for one message, shared with the LAN server. */
  readonly buffer: Uint8Array;
  listQueries(): Hello["queries"];
}

export interface ConnectionListener {
  onLinked(): void;
  onEvent(name: string, data: unknown): void;
  onBeat(): void;
  /** Called exactly once. */
  onEnded(reason: string): void;
}

/** One attempt to link and, if that succeeds, the link for as long as it lasts. */
export class Connection implements UplinkListener {
  readonly streams: Multiplexer;
  readonly #core: LinkCore;
  readonly #site: PublicSite;
  readonly #listener: ConnectionListener;
  readonly #uplink: Uplink;
  readonly #heartbeat: Closable;
  #state: "connecting" | "greeting" | "linked" | "ended" = "connecting";
  #expected: Proofs | undefined;
  #deadlineMs: number;

  constructor(core: LinkCore, address: WorkerAddress, site: PublicSite, listener: ConnectionListener) {
    this.#core = core;
    this.#site = site;
    this.#listener = listener;
    this.#uplink = core.board.network.openUplink(
      {
        ...address,
        path: LINK_PATH,
        userAgent: `chipsite/${FIRMWARE_VERSION}`,
        extraRoots: readExtraRoots(core),
        maxMessageBytes: MAX_MESSAGE_TO_CHIP_BYTES,
      },
      this,
    );
    this.streams = new Multiplexer(core, this.#uplink, site.handler, site.buffer);
    this.#deadlineMs = core.timers.nowMs() + CONNECT_TIMEOUT_MS;
    this.#heartbeat = core.timers.every(STATS_INTERVAL_MS, "link", () => this.#beat());
  }

  get isLinked(): boolean {
    return this.#state === "linked";
  }

  onOpen(): void {
    this.#state = "greeting";
    this.#deadlineMs = this.#core.timers.nowMs() + SILENCE_TIMEOUT_MS;
  }

  onMessage(message: Uint8Array): void {
    try {
      for (const frame of decodeFrames(message)) {
        if (this.#state === "linked") this.#receive(frame);
        else if (this.#state === "greeting") this.#greet(frame);
      }
      if (this.streams.sender.queuedBytes > MAX_QUEUED_BYTES)
        throw new ProtocolError("the relay is not reading");
      if (this.isLinked) this.#deadlineMs = this.#core.timers.nowMs() + SILENCE_TIMEOUT_MS;
      this.streams.sender.flush();
    } catch (error) {
      this.end(describeError(error), CloseCode.protocol);
    }
  }

  onWritable(): void {
    try {
      this.streams.sender.flush();
    } catch (error) {
      this.end(describeError(error));
    }
  }

  onClosed(reason: string): void {
    this.end(reason);
  }

  end(reason: string, code?: number): void {
    if (this.#state === "ended") return;
    this.#state = "ended";
    this.#heartbeat.close();
    try {
      this.#uplink.close(code, code === undefined ? undefined : reason.slice(0, 40));
      this.streams.close("the link dropped");
    } finally {
      this.#listener.onEnded(reason);
    }
  }

  #beat(): void {
    if (this.#core.timers.nowMs() >= this.#deadlineMs)
      this.end("the Worker did not answer", CloseCode.timeout);
    if (!this.isLinked) return;
    this.streams.resetStalled();
    this.streams.send(encodeFrame(FrameType.ping, 0));
    this.#listener.onBeat();
  }

  #greet({ type, payload }: Frame): void {
    if (type === FrameType.challenge && !this.#expected) {
      const greeting = answerChallenge(
        this.#core.board.crypto,
        this.#core.config,
        decodeJsonPayload(payload),
      );
      if (!greeting) {
        this.end("no protocol version in common", CloseCode.version);
        return;
      }
      this.#expected = greeting.expected;
      const hello: Hello = {
        ...greeting.credentials,
        firmware: FIRMWARE_VERSION,
        maxStreams: MAX_VISITOR_STREAMS,
        queries: this.#site.listQueries(),
      };
      this.streams.sender.enqueue(encodeJsonFrame(FrameType.hello, 0, hello));
    } else if (type === FrameType.welcome) {
      if (!this.#expected || !isGenuineWelcome(decodeJsonPayload(payload), this.#expected)) {
        this.end("the Worker does not know our keys", CloseCode.badProof);
        return;
      }
      this.#expected = undefined;
      this.#state = "linked";
      this.#listener.onLinked();
    } else if (type === FrameType.request || type === FrameType.event) {
      throw new ProtocolError("traffic before the handshake ended");
    }
  }

  #receive(frame: Frame): void {
    if (frame.type === FrameType.ping) this.streams.sender.enqueue(encodeFrame(FrameType.pong, 0));
    else if (frame.type === FrameType.event) {
      const { name, data } = decodeJsonPayload(frame.payload);
      if (typeof name !== "string") throw new ProtocolError("bad event");
      this.#listener.onEvent(name, data);
    } else this.streams.receive(frame);
  }
}
