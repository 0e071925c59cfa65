import {
  decodeCredit,
  encodeCreditFrame,
  encodeFrame,
  encodeJsonFrame,
  FRAME_HEADER_BYTES,
  type Frame,
  FrameType,
  ProtocolError,
} from "#shared/frames";
import { INITIAL_CHIP_CREDIT_BYTES, MAX_MESSAGE_TO_CHIP_BYTES } from "#shared/limits";
import type { RequestHead, ResponseHead } from "#shared/messages";
import { encodeUtf8 } from "#shared/text";
import { joinBytes } from "../../common/bytes.ts";
import type { Clock } from "../../common/clock.ts";
import { LinkError } from "../../common/link-error.ts";
import { Signal } from "../../common/signal.ts";
import { parsePayload, ResponseHeadSchema } from "./schemas.ts";

const CREDIT_STEP_BYTES = INITIAL_CHIP_CREDIT_BYTES / 4;
const MAX_DATA_BYTES = MAX_MESSAGE_TO_CHIP_BYTES - FRAME_HEADER_BYTES;

export interface StreamHost {
  readonly clock: Clock;
  send(frame: Uint8Array): void;
  /** The stream is over, and its frames are to be ignored. */
  release(stream: Stream): void;
}

/** One HTTP exchange, opened by either end, with credit in both directions. */
export class Stream {
  readonly id: number;
  progressAt: number;
  receivedBytes = 0;
  readonly #host: StreamHost;
  readonly #changed = new Signal();
  #response: ResponseHead | undefined;
  #inbox: Uint8Array[] = [];
  #hasEnded = false;
  #isOver = false;
  #error: LinkError | undefined;
  #chipCredit = INITIAL_CHIP_CREDIT_BYTES;
  #owedCredit = 0;
  #ownCredit = 0;

  constructor(id: number, host: StreamHost) {
    this.id = id;
    this.#host = host;
    this.progressAt = host.clock.now();
  }

  get isOpenedByChip(): boolean {
    return this.id % 2 === 0;
  }

  /** Whether the chip's whole body has been taken. */
  get isDrained(): boolean {
    return this.#hasEnded && this.#inbox.length === 0;
  }

  /** How many more bytes the chip may send without new credit. */
  get creditLeft(): number {
    return this.#chipCredit;
  }

  receive({ type, payload }: Frame): void {
    this.progressAt = this.#host.clock.now();
    if (type === FrameType.response) {
      if (this.isOpenedByChip || this.#response) throw new ProtocolError("unexpected response");
      this.#response = parsePayload(ResponseHeadSchema, payload, "response");
    } else if (type === FrameType.data || type === FrameType.end) {
      if (this.#hasEnded || !(this.isOpenedByChip || this.#response)) {
        throw new ProtocolError("body out of order");
      }
      if (type === FrameType.data) this.#receiveData(payload);
      else this.#receiveEnd();
    } else if (type === FrameType.credit) {
      this.#ownCredit += decodeCredit(payload);
    } else if (type === FrameType.reset) {
      this.fail(new LinkError(this.#response ? "broken" : "busy", "the chip reset the stream"));
    }
    this.#changed.notify();
  }

  async response(): Promise<ResponseHead> {
    while (!this.#response) await this.#change();
    return this.#response;
  }

  /** The body bytes that have arrived, possibly none. Unless told otherwise, the chip may send as many more. */
  take(wantsMore = true): Uint8Array {
    if (this.#error) throw this.#error;
    const bytes = joinBytes(this.#inbox);
    this.#inbox = [];
    this.#owedCredit += bytes.length;
    if (wantsMore && this.#owedCredit >= CREDIT_STEP_BYTES && !this.#hasEnded) {
      this.#send(encodeCreditFrame(this.id, this.#owedCredit));
      this.#chipCredit += this.#owedCredit;
      this.#owedCredit = 0;
    }
    return bytes;
  }

  /** Waits until there are bytes to take or the body has ended. */
  async readable(): Promise<void> {
    while (this.#inbox.length === 0 && !this.#hasEnded) await this.#change();
  }

  sendHead(head: RequestHead | ResponseHead): void {
    this.#send(encodeJsonFrame(this.isOpenedByChip ? FrameType.response : FrameType.request, this.id, head));
  }

  /** Sends as fast as the chip gives credit. Rejects if the stream is over first. */
  async write(bytes: Uint8Array): Promise<void> {
    for (let offset = 0; offset < bytes.length; ) {
      while (this.#ownCredit === 0 || this.#isOver) await this.#change();
      const size = Math.min(bytes.length - offset, this.#ownCredit, MAX_DATA_BYTES);
      this.#send(encodeFrame(FrameType.data, this.id, bytes.subarray(offset, offset + size)));
      this.#ownCredit -= size;
      offset += size;
    }
  }

  end(): void {
    this.#send(encodeFrame(FrameType.end, this.id));
    if (this.isOpenedByChip) this.#finish();
  }

  /** Tells the chip to stop, and fails whatever waits on the stream here. */
  reset(error: LinkError): void {
    this.#send(encodeFrame(FrameType.reset, this.id, encodeUtf8(error.message)));
    this.fail(error);
  }

  fail(error: LinkError): void {
    if (this.#isOver) return;
    this.#error = error;
    this.#finish();
  }

  #receiveData(payload: Uint8Array): void {
    this.receivedBytes += payload.length;
    this.#chipCredit -= payload.length;
    if (this.#chipCredit < 0) throw new ProtocolError("data beyond credit");
    if (payload.length > 0) this.#inbox.push(payload);
  }

  #receiveEnd(): void {
    this.#hasEnded = true;
    if (!this.isOpenedByChip) this.#finish();
  }

  #send(frame: Uint8Array): void {
    if (this.#isOver) return;
    this.progressAt = this.#host.clock.now();
    this.#host.send(frame);
  }

  #change(): Promise<void> {
    if (this.#isOver) throw this.#error ?? new LinkError("broken", "the stream is over");
    return this.#changed.wait();
  }

  #finish(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#changed.notify();
    this.#host.release(this);
  }
}
