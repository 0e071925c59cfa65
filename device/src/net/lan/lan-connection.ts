import { encodeUtf8 } from "#shared/text";
import type { Core } from "../../base/core.ts";
import type { Closable, Socket, SocketListener } from "../../board.ts";
import type { RequestHandler, Response } from "../http/message.ts";
import { errorResponse } from "../http/router.ts";
import { HeadParser } from "./head-parser.ts";
import { LanRequest, type RequestSource } from "./lan-request.ts";
import { ResponseWriter } from "./response-writer.ts";
import { UpgradedSocket } from "./upgraded-socket.ts";

const HEAD_TIMEOUT_MS = 10_000;
const IDLE_TIMEOUT_MS = 15_000;
const HANDLER_TIMEOUT_MS = 120_000;

/** Each byte buys this much time, so a trickle under 100 bytes a second runs out. */
const MS_PER_BYTE = 10;

/** A transfer that has fallen this far behind is the first to go when places or heap run short. */
const STALLED_MS = 3000;

/** Closing on unread bytes resets the connection, which can destroy the answer before the client reads it. */
const LINGER_MS = 2000;

/** What follows a head in the same read must be kept until the handler wants it. */
const HEAD_READ_BYTES = 512;
const READS_PER_TURN = 8;

export interface ConnectionHost {
  readonly core: Pick<Core, "timers" | "log">;
  readonly handler: RequestHandler;
  readonly buffer: Uint8Array;
  readonly isCrowded: boolean;
  forget(connection: LanConnection): void;
}

/** Serves the requests of one LAN socket, one after another. */
export class LanConnection implements SocketListener, RequestSource {
  deadlineMs: number;
  hasServed = false;
  readonly #host: ConnectionHost;
  readonly #socket: Socket;
  #state: "head" | "handling" | "sending" | "lingering" | "closed" = "head";
  #parser: HeadParser | undefined;
  #leftover: Uint8Array | undefined;
  #request: LanRequest | undefined;
  #writer: ResponseWriter | undefined;
  #afterResponse: Response["upgrade"] | "keep" | "close";
  #upgraded: SocketListener | undefined;
  #nextTurn: Closable | undefined;

  constructor(host: ConnectionHost, socket: Socket) {
    this.#host = host;
    this.#socket = socket;
    this.deadlineMs = host.core.timers.nowMs() + HEAD_TIMEOUT_MS;
  }

  get peerAddress(): string {
    return this.#socket.peerAddress;
  }

  /** Whether its client has stopped taking the response, or sending the body. */
  get isStalled(): boolean {
    if (this.#state !== "sending" && !this.#request?.isReading) return false;
    return this.#host.core.timers.nowMs() + IDLE_TIMEOUT_MS - this.deadlineMs >= STALLED_MS;
  }

  /** Whether closing it loses no request: it is between requests, or has dawdled over its head. */
  isExpendable(patienceMs: number): boolean {
    if (this.#state !== "head") return this.#state === "lingering";
    const waitedMs = this.#host.core.timers.nowMs() + HEAD_TIMEOUT_MS - this.deadlineMs;
    return (this.hasServed && !this.#parser) || waitedMs >= patienceMs;
  }

  onReadable(): void {
    this.#guard(this.#upgraded ? () => this.#upgraded?.onReadable() : this.#advance);
  }

  onWritable(): void {
    this.#guard(this.#upgraded ? () => this.#upgraded?.onWritable() : this.#advance);
  }

  onClosed(): void {
    const upgraded = this.#upgraded;
    this.close();
    this.#guard(() => upgraded?.onClosed());
  }

  onBodyWanted(): void {
    if (this.#request?.header("expect") === "100-continue") {
      const invitation = encodeUtf8("HTTP/1.1 100 Continue\r\n\r\n");
      if (this.#socket.writable >= invitation.length) this.#socket.write(invitation);
    }
    this.#allow(IDLE_TIMEOUT_MS);
    this.#advanceSoon();
  }

  close(): void {
    if (this.#state === "closed") return;
    this.#state = "closed";
    this.#upgraded = undefined;
    this.#host.forget(this);
    this.#nextTurn?.close();
    this.#socket.close();
    this.#request?.cancel();
    this.#writer?.close();
  }

  /** A failure once the head is out can only be told by cutting the connection. */
  #guard(step: (this: LanConnection) => void): void {
    try {
      step.call(this);
    } catch (error) {
      this.#host.core.log.failure("http", error);
      this.close();
    }
  }

  #allow(durationMs: number): void {
    this.deadlineMs = this.#host.core.timers.nowMs() + durationMs;
  }

  #creditProgress(bytes: number): void {
    const latestMs = this.#host.core.timers.nowMs() + IDLE_TIMEOUT_MS;
    this.deadlineMs = Math.min(latestMs, this.deadlineMs + bytes * MS_PER_BYTE);
  }

  #advanceSoon(): void {
    this.#nextTurn ??= this.#host.core.timers.after(0, "http", () => {
      this.#nextTurn = undefined;
      this.onReadable();
    });
  }

  #advance(): void {
    if (this.#state === "sending") this.#send();
    for (let reads = 0; reads < READS_PER_TURN; reads++) if (!this.#receive()) return;
    this.#advanceSoon();
  }

  /** Returns whether there may be more to read. */
  #receive(): boolean {
    if (this.#state === "head") return this.#receiveHead();
    if (this.#state === "lingering") return this.#read(this.#host.buffer.length).length > 0;
    const request = this.#request;
    if (this.#state !== "handling" || !request?.isReading) return false;
    const piece = this.#read(request.unreadBytes);
    if (piece.length === 0) return false;
    this.#creditProgress(piece.length);
    request.deliver(piece);
    if (!request.isReading) this.#allow(HANDLER_TIMEOUT_MS);
    return true;
  }

  #read(maxBytes: number): Uint8Array {
    const leftover = this.#leftover;
    if (leftover) {
      this.#leftover = maxBytes < leftover.length ? leftover.subarray(maxBytes) : undefined;
      return leftover.subarray(0, maxBytes);
    }
    const space = this.#host.buffer.subarray(0, maxBytes);
    return space.subarray(0, this.#socket.read(space));
  }

  #receiveHead(): boolean {
    const piece = this.#read(HEAD_READ_BYTES);
    if (piece.length === 0) return false;
    this.#parser ??= new HeadParser();
    try {
      const used = this.#parser.feed(piece);
      if (!this.#parser.isComplete) return true;
      if (used < piece.length) this.#leftover = piece.slice(used);
      this.#request = new LanRequest(this.#parser, this);
    } catch (error) {
      this.#respond(errorResponse(error, this.#host.core.log));
      return false;
    }
    this.#state = "handling";
    this.#allow(HANDLER_TIMEOUT_MS);
    this.#host.handler.handle(this.#request).then((response) => this.#guard(() => this.#respond(response)));
    return true;
  }

  #respond(response: Response): void {
    if (this.#state === "closed") {
      response.body?.close();
      return;
    }
    const request = this.#request;
    const canChunk = request?.head.isHttp11 ?? false;
    const wantsClose = request?.header("connection")?.toLowerCase().includes("close");
    const keepAlive = canChunk && request?.unreadBytes === 0 && !wantsClose && !this.#host.isCrowded;
    this.#writer = new ResponseWriter(response, {
      omitBody: request?.method === "HEAD",
      canChunk,
      keepAlive,
    });
    this.#afterResponse = response.upgrade ?? (keepAlive ? "keep" : "close");
    this.#parser = undefined;
    this.#state = "sending";
    this.#allow(IDLE_TIMEOUT_MS);
    this.#advance();
  }

  #send(): void {
    const writer = this.#writer;
    if (!writer) return;
    const sentBefore = writer.sentBytes;
    const outcome = writer.write(this.#socket, this.#host.buffer);
    this.#creditProgress(writer.sentBytes - sentBefore);
    if (outcome === "more") {
      // The chip is the slow one here, as in a search that has found nothing yet.
      this.#allow(IDLE_TIMEOUT_MS);
      this.#advanceSoon();
    } else if (outcome === "done") this.#finishResponse();
  }

  #finishResponse(): void {
    const next = this.#afterResponse;
    const isAllRead = this.#request?.unreadBytes === 0;
    this.#request = this.#writer = this.#afterResponse = undefined;
    this.hasServed = true;
    if (typeof next === "function") {
      this.#state = "handling";
      this.deadlineMs = Number.POSITIVE_INFINITY;
      this.#upgraded = next(new UpgradedSocket(this.#socket, this));
    } else if (next === "keep") {
      this.#state = "head";
      this.#allow(HEAD_TIMEOUT_MS);
    } else if (isAllRead) this.close();
    else {
      this.#state = "lingering";
      this.#allow(LINGER_MS);
    }
  }
}
