import { FRAME_HEADER_BYTES, FrameType, writeFrameHeader } from "#shared/frames";
import { END_OF_BODY } from "../../base/body.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, Uplink } from "../../board.ts";
import type { Stream } from "./stream.ts";

const MESSAGES_PER_TURN = 4;

/** Less room than this is not worth a frame: more will come. */
const MIN_PIECE_BYTES = 512;

/** For this long after a visitor's request, calls keep the send buffer short for the next one. */
const VISITOR_COURTESY_MS = 3000;
const COURTEOUS_BACKLOG_BYTES = 1024;

/** Calls get one piece in this many while visitors want the link too, so that they never time out. */
const CALL_SHARE = 8;

/** A stream that has spent this much is bulk, or slow. Others go first, but for one piece in `CALL_SHARE`. */
const SMALL_BYTES = 32_768;
/** A turn that brings nothing takes about as long as sending this. */
const EMPTY_TURN_BYTES = 2048;

/** Fills the uplink: queued frames first, then a piece from each stream in turn, pulled only when it fits. */
export class Sender {
  readonly #core: Pick<Core, "timers" | "log">;
  readonly #uplink: Uplink;
  readonly #streams: Stream[];
  readonly #buffer: Uint8Array;
  readonly #queue: Uint8Array[] = [];
  #queuedBytes = 0;
  #capacity = 0;
  #visitorPieces = 0;
  #lastVisitorMs = Number.NEGATIVE_INFINITY;
  #nextTurn: Closable | undefined;
  #isClosed = false;

  constructor(core: Pick<Core, "timers" | "log">, uplink: Uplink, streams: Stream[], buffer: Uint8Array) {
    this.#core = core;
    this.#uplink = uplink;
    this.#streams = streams;
    this.#buffer = buffer;
  }

  get queuedBytes(): number {
    return this.#queuedBytes;
  }

  /** Goes out with the next `flush`. */
  enqueue(frame: Uint8Array): void {
    this.#queue.push(frame);
    this.#queuedBytes += frame.length;
  }

  /** For callers that may be inside a body's `read`, where the shared buffer is in use. */
  flushSoon(): void {
    if (this.#isClosed) return;
    this.#nextTurn ??= this.#core.timers.after(0, "link", () => {
      this.#nextTurn = undefined;
      this.flush();
    });
  }

  flush(): void {
    if (this.#isClosed) return;
    this.#capacity = Math.max(this.#capacity, this.#uplink.writable);
    for (let sent = 0; sent < MESSAGES_PER_TURN; sent++) if (!this.#sendMessage()) return;
    this.flushSoon();
  }

  close(): void {
    this.#isClosed = true;
    this.#nextTurn?.close();
  }

  #sendMessage(): boolean {
    const room = Math.min(this.#buffer.length, this.#uplink.writable);
    const first = this.#queue[0];
    if (first && first.length > room) {
      if (first.length > this.#uplink.writable) return false;
      this.#uplink.send(this.#dequeue(first));
      return true;
    }
    let size = 0;
    for (let frame = first; frame && size + frame.length <= room; frame = this.#queue[0]) {
      this.#buffer.set(this.#dequeue(frame), size);
      size += frame.length;
    }
    const stream = this.#queue.length === 0 && room - size >= MIN_PIECE_BYTES ? this.#takeTurn() : undefined;
    if (stream) size = this.#pull(stream, size, room);
    if (size > 0) this.#uplink.send(this.#buffer.subarray(0, size));
    return size > 0 || stream !== undefined;
  }

  #dequeue(frame: Uint8Array): Uint8Array {
    this.#queue.shift();
    this.#queuedBytes -= frame.length;
    return frame;
  }

  #firstReady(isCall: boolean, prefersSmall = false): Stream | undefined {
    let first: Stream | undefined;
    for (const stream of this.#streams) {
      if (stream.isCall !== isCall || !stream.outgoing || stream.sendCredit <= 0) continue;
      if (!prefersSmall || stream.spentBytes < SMALL_BYTES) return stream;
      first ??= stream;
    }
    return first;
  }

  /** Picks the stream that has waited longest, and moves it to the back. */
  #takeTurn(): Stream | undefined {
    const nowMs = this.#core.timers.nowMs();
    const visitor = this.#firstReady(false, this.#visitorPieces > 0);
    let chosen = this.#firstReady(true);
    if (visitor) {
      this.#lastVisitorMs = nowMs;
      this.#visitorPieces = (this.#visitorPieces + 1) % CALL_SHARE;
      if (!chosen || this.#visitorPieces > 0) chosen = visitor;
    } else if (nowMs - this.#lastVisitorMs < VISITOR_COURTESY_MS) {
      if (this.#capacity - this.#uplink.writable > COURTEOUS_BACKLOG_BYTES) return undefined;
    }
    if (chosen) this.#streams.push(...this.#streams.splice(this.#streams.indexOf(chosen), 1));
    return chosen;
  }

  /** Writes a data frame at `start`, and the stream's end if that is all. Returns the message's new size. */
  #pull(stream: Stream, start: number, room: number): number {
    const body = stream.outgoing;
    if (!body) return start;
    try {
      const from = start + FRAME_HEADER_BYTES;
      const to = Math.min(room - FRAME_HEADER_BYTES, from + stream.sendCredit);
      const count = body.read(this.#buffer.subarray(from, to));
      let size = start;
      stream.idleBeats = 0;
      stream.spentBytes += count || EMPTY_TURN_BYTES;
      if (count > 0) {
        writeFrameHeader(this.#buffer, start, FrameType.data, stream.id, count);
        stream.sendCredit -= count;
        stream.sentBytes += count;
        size = from + count;
      }
      if (count !== END_OF_BODY && stream.sentBytes !== body.length) return size;
      writeFrameHeader(this.#buffer, size, FrameType.end, stream.id, 0);
      stream.sentAll();
      return size + FRAME_HEADER_BYTES;
    } catch (error) {
      this.#core.log.failure("http", error);
      stream.reset(error);
      return start;
    }
  }
}
