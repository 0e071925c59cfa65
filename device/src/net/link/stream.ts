import { encodeCreditFrame, encodeFrame, FrameType, ProtocolError } from "#shared/frames";
import { INITIAL_CHIP_CREDIT_BYTES } from "#shared/limits";
import { encodeUtf8 } from "#shared/text";
import { describeError, HttpError } from "../../../common/errors.ts";
import type { BodySink, BodySource } from "../../base/body.ts";
import type { BodyReading } from "../http/incoming.ts";

// TLS holds a record whole, and the relay may put all that it has credit for into one.
const VISITOR_WINDOW_BYTES = 1024;
const CALL_WINDOW_BYTES = 4096;
const MAX_REASON_LENGTH = 80;

export interface StreamHost {
  send(frame: Uint8Array): void;
  forget(stream: Stream): void;
}

/** One HTTP exchange on the link: the body going out, the body coming in, and the credit for each. */
export class Stream {
  readonly id: number;
  /** What is still to be sent. The sender pulls it. */
  outgoing: BodySource | undefined;
  sentBytes = 0;
  /** What it has had of the link, in bytes, with its slow turns counted in. */
  spentBytes = 0;
  sendCredit = INITIAL_CHIP_CREDIT_BYTES;
  /** Heartbeats since the last progress. */
  idleBeats = 0;
  isOver = false;
  readonly #host: StreamHost;
  #receiveCredit = 0;
  #receivedAll = false;
  #reading: BodyReading | undefined;

  constructor(host: StreamHost, id: number) {
    this.#host = host;
    this.id = id;
  }

  /** Whether the chip opened it. */
  get isCall(): boolean {
    return this.id % 2 === 0;
  }

  readBody(sink: BodySink): Promise<void> {
    if (this.#receivedAll) return Promise.resolve();
    if (this.isOver) return Promise.reject(this.failure("the stream was reset"));
    return new Promise((resolve, reject) => {
      this.#reading = { sink, resolve, reject };
      this.#grant(this.isCall ? CALL_WINDOW_BYTES : VISITOR_WINDOW_BYTES);
    });
  }

  receiveData(piece: Uint8Array): void {
    this.#receiveCredit -= piece.length;
    if (this.#receiveCredit < 0) throw new ProtocolError("data beyond the credit");
    try {
      this.#reading?.sink(piece);
      if (this.#reading) this.#grant(piece.length);
    } catch (error) {
      this.#reading?.reject(error);
      this.#reading = undefined;
      // A visitor is still owed the refusal, so that stream stays.
      if (this.isCall) this.reset(error);
    }
  }

  receiveEnd(): void {
    this.#receivedAll = true;
    this.#reading?.resolve();
    this.#reading = undefined;
    if (this.isCall) this.finish("");
  }

  /** The sender has written this stream's `end`. */
  sentAll(): void {
    this.#dropOutgoing();
    if (!this.isCall) this.finish("");
  }

  /** Ends the stream and tells the relay why. */
  reset(cause: unknown): void {
    if (this.isOver) return;
    const reason = describeError(cause).slice(0, MAX_REASON_LENGTH);
    this.finish(reason);
    // A visitor's stream gets no reason: it could name a file on the card.
    this.#host.send(encodeFrame(FrameType.reset, this.id, encodeUtf8(this.isCall ? reason : "")));
  }

  /** Ends the stream without a word to the relay. */
  finish(reason: string): void {
    this.isOver = true;
    this.#host.forget(this);
    this.#reading?.reject(this.failure(reason));
    this.#reading = undefined;
    this.#dropOutgoing();
  }

  /** A visitor who leaves is no fault of the chip's, and must not reach the error log as one. */
  protected failure(reason: string): Error {
    return this.isCall ? new Error(reason || "the relay reset the stream") : new HttpError(400, "Cancelled.");
  }

  #dropOutgoing(): void {
    const body = this.outgoing;
    this.outgoing = undefined;
    body?.close();
  }

  #grant(bytes: number): void {
    this.#receiveCredit += bytes;
    this.#host.send(encodeCreditFrame(this.id, bytes));
  }
}
