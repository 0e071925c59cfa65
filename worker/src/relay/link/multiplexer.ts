import { type Frame, FrameType, ProtocolError } from "@chipsite/shared/frames";
import { STREAM_IDLE_TIMEOUT_MS } from "@chipsite/shared/limits";
import type { RequestHead } from "@chipsite/shared/messages";
import type { CancelTimer, Clock } from "../../common/clock.ts";
import { LinkError } from "../../common/link-error.ts";
import { parsePayload, RequestHeadSchema } from "./schemas.ts";
import { Stream, type StreamHost } from "./stream.ts";

export const MAX_QUEUED_REQUESTS = 128;
export const MAX_QUEUE_WAIT_MS = 15_000;
const MAX_CHIP_OPENED_STREAMS = 4;
const SWEEP_INTERVAL_MS = 1000;

interface Waiter extends Omit<PromiseWithResolvers<Stream>, "promise"> {
  readonly head: RequestHead;
  readonly body: Uint8Array | undefined;
  readonly queuedAt: number;
}

export interface MultiplexerOptions {
  readonly clock: Clock;
  readonly maxStreams: number;
  send(frame: Uint8Array): void;
  nextStreamId(): number;
  onChipRequest(stream: Stream, head: RequestHead): void;
  /** Called every second while any stream is open. */
  onSweep(): void;
}

/** One link's streams. Admits as many requests as the chip takes, queues some and sheds the rest. */
export class Multiplexer {
  readonly #options: MultiplexerOptions;
  readonly #host: StreamHost;
  readonly #streams = new Map<number, Stream>();
  readonly #queue: Waiter[] = [];
  #admitted = 0;
  #cancelSweep: CancelTimer | undefined;

  constructor(options: MultiplexerOptions) {
    this.#options = options;
    this.#host = { clock: options.clock, send: options.send, release: (stream) => this.#release(stream) };
  }

  get isCongested(): boolean {
    return this.#queue.length > 0;
  }

  /** Resolves once the request is on its way. Its head must fit in one message. */
  open(head: RequestHead, body?: Uint8Array): Promise<Stream> {
    if (this.#queue.length >= MAX_QUEUED_REQUESTS) return Promise.reject(new LinkError("busy", "queue full"));
    return new Promise((resolve, reject) => {
      this.#queue.push({ resolve, reject, head, body, queuedAt: this.#options.clock.now() });
      this.#admit();
    });
  }

  receive(frame: Frame): void {
    if (frame.type === FrameType.request) this.#acceptFromChip(frame);
    else this.#streams.get(frame.stream)?.receive(frame);
  }

  /** Fails everything in flight or queued. */
  close(): void {
    const error = new LinkError("offline", "the link dropped");
    for (const waiter of this.#queue.splice(0)) waiter.reject(error);
    for (const stream of this.#streams.values()) stream.fail(error);
  }

  #admit(): void {
    while (this.#admitted < this.#options.maxStreams) {
      const waiter = this.#queue.shift();
      if (!waiter) return;
      try {
        waiter.resolve(this.#start(waiter));
      } catch (error) {
        waiter.reject(error);
      }
    }
  }

  #start({ head, body }: Waiter): Stream {
    const stream = new Stream(this.#options.nextStreamId(), this.#host);
    stream.sendHead(head);
    this.#admitted++;
    this.#track(stream);
    if (!body?.length) stream.end();
    // The chip may answer without reading the body, and a failure reaches whoever awaits the response.
    else stream.write(body).then(() => stream.end(), ignore);
    return stream;
  }

  #acceptFromChip({ stream: id, payload }: Frame): void {
    if (id === 0 || id % 2 === 1 || this.#streams.has(id)) throw new ProtocolError("bad stream id");
    const head = parsePayload(RequestHeadSchema, payload, "request");
    const stream = new Stream(id, this.#host);
    this.#track(stream);
    if (this.#streams.size - this.#admitted <= MAX_CHIP_OPENED_STREAMS) {
      this.#options.onChipRequest(stream, head);
    } else stream.reset(new LinkError("busy", "too many streams"));
  }

  #track(stream: Stream): void {
    this.#streams.set(stream.id, stream);
    this.#keepSweeping();
  }

  #release(stream: Stream): void {
    this.#streams.delete(stream.id);
    if (!stream.isOpenedByChip) this.#admitted--;
    this.#admit();
    if (this.#streams.size > 0) return;
    this.#cancelSweep?.();
    this.#cancelSweep = undefined;
  }

  #keepSweeping(): void {
    if (this.#streams.size === 0) return;
    this.#cancelSweep ??= this.#options.clock.after(SWEEP_INTERVAL_MS, () => this.#sweep());
  }

  #sweep(): void {
    this.#cancelSweep = undefined;
    this.#options.onSweep();
    const now = this.#options.clock.now();
    while (this.#queue[0] && now - this.#queue[0].queuedAt >= MAX_QUEUE_WAIT_MS) {
      this.#queue.shift()?.reject(new LinkError("busy", "queued too long"));
    }
    for (const stream of this.#streams.values()) {
      if (now - stream.progressAt >= STREAM_IDLE_TIMEOUT_MS) stream.reset(new LinkError("timeout", "idle"));
    }
    this.#keepSweeping();
  }
}

function ignore(): void {}
