import {
  decodeCredit,
  decodeJsonPayload,
  encodeFrame,
  encodeJsonFrame,
  type Frame,
  FrameType,
  MAX_STREAM_ID,
  ProtocolError,
} from "#shared/frames";
import { STATS_INTERVAL_MS, STREAM_IDLE_TIMEOUT_MS } from "#shared/limits";
import type { RequestHead, ResponseHead } from "#shared/messages";
import { decodeUtf8 } from "#shared/text";
import type { BodySource } from "../../base/body.ts";
import type { Core } from "../../base/core.ts";
import type { RelayReply } from "../../base/edge-link.ts";
import type { Uplink } from "../../board.ts";
import type { Response } from "../http/message.ts";
import { errorResponse } from "../http/router.ts";
import { Call } from "./call.ts";
import { Sender } from "./sender.ts";
import type { Stream, StreamHost } from "./stream.ts";
import { type VisitorHandler, VisitorRequest } from "./visitor-request.ts";

/** How many visitors' requests the chip works on at once. */
export const MAX_VISITOR_STREAMS = 4;
const MAX_CALLS = 3;

/** The streams of one link. */
export class Multiplexer implements StreamHost {
  readonly sender: Sender;
  readonly #core: Pick<Core, "timers" | "log">;
  readonly #handler: VisitorHandler;
  readonly #streams: Stream[] = [];
  #lastCallId = 0;

  constructor(
    core: Pick<Core, "timers" | "log">,
    uplink: Uplink,
    handler: VisitorHandler,
    buffer: Uint8Array,
  ) {
    this.#core = core;
    this.#handler = handler;
    this.sender = new Sender(core, uplink, this.#streams, buffer);
  }

  send(frame: Uint8Array): void {
    this.sender.enqueue(frame);
    this.sender.flushSoon();
  }

  forget(stream: Stream): void {
    const index = this.#streams.indexOf(stream);
    if (index >= 0) this.#streams.splice(index, 1);
  }

  receive({ type, stream: id, payload }: Frame): void {
    const stream = this.#streams.find((candidate) => candidate.id === id);
    if (type === FrameType.request) {
      // A relay that lost its memory may use an id again; nobody waits for the old answer.
      stream?.finish("");
      this.#accept(id, payload);
      return;
    }
    if (!stream) return;
    stream.idleBeats = 0;
    if (type === FrameType.data) stream.receiveData(payload);
    else if (type === FrameType.end) stream.receiveEnd();
    else if (type === FrameType.reset) stream.finish(decodeUtf8(payload));
    else if (type === FrameType.credit) stream.sendCredit += decodeCredit(payload);
    else if (type === FrameType.response && stream instanceof Call)
      stream.receiveHead(decodeJsonPayload(payload));
  }

  call(head: RequestHead, body: BodySource | undefined): Promise<RelayReply> {
    return new Promise((resolve, reject) => {
      if (this.#count(true) >= MAX_CALLS) {
        body?.close();
        throw new Error("too many calls to the relay at once");
      }
      this.#lastCallId = (this.#lastCallId % (MAX_STREAM_ID - 1)) + 2;
      const call = new Call(this, this.#lastCallId, resolve, reject);
      this.#streams.push(call);
      this.#start(call, FrameType.request, head, body?.length, body);
      this.sender.flushSoon();
    });
  }

  /** Called on each heartbeat. */
  resetStalled(): void {
    for (const stream of [...this.#streams]) {
      if (++stream.idleBeats * STATS_INTERVAL_MS > STREAM_IDLE_TIMEOUT_MS) stream.reset("no progress");
    }
  }

  close(reason: string): void {
    this.sender.close();
    for (const stream of [...this.#streams]) stream.finish(reason);
  }

  #count(isCall: boolean): number {
    return this.#streams.filter((stream) => stream.isCall === isCall).length;
  }

  #accept(id: number, head: Uint8Array): void {
    if (id % 2 === 0) throw new ProtocolError("request on an even stream");
    const request = new VisitorRequest(this, id, decodeJsonPayload(head));
    if (this.#count(false) >= MAX_VISITOR_STREAMS) {
      request.reset("");
      return;
    }
    this.#streams.push(request);
    this.#answer(request).catch((error) => {
      this.#core.log.failure("link", error);
      request.reset(error);
    });
  }

  async #answer(request: VisitorRequest): Promise<void> {
    let response: Response;
    try {
      request.decodePath();
      response = await this.#handler.handle(request);
    } catch (error) {
      response = errorResponse(error, this.#core.log);
    }
    const { status, headers, page, body } = response;
    const sendsBody = request.method !== "HEAD" && !request.isOver;
    if (!sendsBody) body?.close();
    if (request.isOver) return;
    this.#start(
      request,
      FrameType.response,
      { status, headers, page },
      body?.length,
      sendsBody ? body : undefined,
    );
    this.sender.flush();
  }

  #start(
    stream: Stream,
    type: number,
    head: RequestHead | ResponseHead,
    length: number | undefined,
    body: BodySource | undefined,
  ): void {
    stream.outgoing = body;
    const headers =
      length === undefined ? head.headers : { ...head.headers, "content-length": String(length) };
    this.sender.enqueue(encodeJsonFrame(type, stream.id, { ...head, headers }));
    if (body) return;
    this.sender.enqueue(encodeFrame(FrameType.end, stream.id));
    stream.sentAll();
  }
}
