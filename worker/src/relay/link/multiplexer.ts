import { type Frame, FrameType, ProtocolError } from "#shared/frames";
import { STREAM_IDLE_TIMEOUT_MS } from "#shared/limits";
import type { RequestHead } from "#shared/messages";
import type { CancelTimer, Clock } from "../../common/clock.ts";
import { LinkError } from "../../common/link-error.ts";
import { Admission, Claim, SMALL_ANSWER_BYTES } from "./admission.ts";
import { parsePayload, RequestHeadSchema } from "./schemas.ts";
import { Stream, type StreamHost } from "./stream.ts";

/** How long a request stays queued while no visitor's stream moves. */
export const MAX_QUEUE_WAIT_MS = 15_000;
const MAX_CHIP_OPENED_STREAMS = 4;
const SWEEP_INTERVAL_MS = 1000;

interface Waiter extends Omit<PromiseWithResolvers<Stream>, "promise"> {
  readonly claim: Claim;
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
  readonly #admission: Admission<Waiter>;
  /** Those of the streams that the relay opened. */
  readonly #claims = new Map<Stream, Claim>();
  #progressAt = 0;
  #cancelSweep: CancelTimer | undefined;

  constructor(options: MultiplexerOptions) {
    this.#options = options;
    this.#admission = new Admission(options.maxStreams);
    this.#host = { clock: options.clock, send: options.send, release: (stream) => this.#release(stream) };
  }

  get isCongested(): boolean {
    return this.#admission.isCongested;
  }

  /** Resolves once the request is on its way. Its head must fit in one message. */
  open(head: RequestHead, body?: Uint8Array, isBulk = false): Promise<Stream> {
    return new Promise((resolve, reject) => {
      const claim = new Claim(head, isBulk);
      this.#admission.add({ resolve, reject, claim, head, body, queuedAt: this.#options.clock.now() });
      this.#admit();
    });
  }

  /** Whether a long answer may keep its stream. If not, it should give that up and queue again as bulk. */
  allowsBulk(stream: Stream): boolean {
    const claim = this.#claims.get(stream);
    if (!claim) return true;
    const wasSmall = claim.lane === "small";
    const isAllowed = this.#admission.allowsBulk(claim, stream.receivedBytes);
    // Its visitor may now be owed the last stream.
    if (wasSmall && isAllowed) this.#admit();
    return isAllowed;
  }

  receive(frame: Frame): void {
    if (frame.type === FrameType.request) {
      this.#acceptFromChip(frame);
      return;
    }
    const stream = this.#streams.get(frame.stream);
    const claim = stream && this.#claims.get(stream);
    stream?.receive(frame);
    if (!claim) return;
    this.#progressAt = stream.progressAt;
    // An answer of unknown length cannot be asked to give way, so other bulk gives way to it.
    if (claim.lane !== "small" || stream.receivedBytes <= SMALL_ANSWER_BYTES) return;
    claim.lane = "bulk";
    this.#admit();
  }

  /** Fails everything in flight or queued. */
  close(): void {
    const error = new LinkError("offline", "the link dropped");
    for (const { reject } of this.#admission.remove(() => true)) reject(error);
    for (const stream of this.#streams.values()) stream.fail(error);
  }

  #admit(): void {
    for (let waiter = this.#admission.next(); waiter; waiter = this.#admission.next()) {
      try {
        waiter.resolve(this.#start(waiter));
      } catch (error) {
        this.#admission.release(waiter.claim);
        waiter.reject(error);
      }
    }
  }

  #start({ claim, head, body }: Waiter): Stream {
    const stream = new Stream(this.#options.nextStreamId(), this.#host);
    stream.sendHead(head);
    this.#claims.set(stream, claim);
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
    if (this.#streams.size - this.#claims.size <= MAX_CHIP_OPENED_STREAMS) {
      this.#options.onChipRequest(stream, head);
    } else stream.reset(new LinkError("busy", "too many streams"));
  }

  #track(stream: Stream): void {
    this.#streams.set(stream.id, stream);
    this.#keepSweeping();
  }

  #release(stream: Stream): void {
    this.#streams.delete(stream.id);
    const claim = this.#claims.get(stream);
    if (claim) this.#admission.release(claim);
    this.#claims.delete(stream);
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
    const isStuck = ({ queuedAt }: Waiter): boolean =>
      now - Math.max(queuedAt, this.#progressAt) >= MAX_QUEUE_WAIT_MS;
    for (const { reject } of this.#admission.remove(isStuck))
      reject(new LinkError("busy", "queued too long"));
    for (const stream of this.#streams.values()) {
      if (now - stream.progressAt >= STREAM_IDLE_TIMEOUT_MS) stream.reset(new LinkError("timeout", "idle"));
    }
    this.#keepSweeping();
  }
}

function ignore(): void {}
