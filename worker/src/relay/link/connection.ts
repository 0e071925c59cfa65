import { encodeFrame, FrameType, MAX_STREAM_ID, ProtocolError } from "#shared/frames";
import { isRecord } from "#shared/json";
import type { Clock } from "../../common/clock.ts";
import type { ChipState } from "./chip-state.ts";
import { Multiplexer } from "./multiplexer.ts";
import { EventSchema, parsePayload } from "./schemas.ts";
import { type Services, serveChipRequest } from "./services.ts";
import { closeSocket, FrameSender, framesOf } from "./socket.ts";

const ATTACH_INTERVAL_MS = 1000;
/** Ids are reserved in blocks, so that the attachment need not be written for each request. */
const STREAM_ID_BLOCK = 256;

export interface ConnectionOptions {
  readonly clock: Clock;
  readonly services: Services;
  onEvent(name: string, data: unknown): void;
  onSweep(): void;
}

/** A socket that has proved itself. It can be rebuilt from its attachment after hibernation. */
export class Connection {
  readonly socket: WebSocket;
  readonly chip: ChipState;
  readonly streams: Multiplexer;
  readonly sender: FrameSender;
  readonly #options: ConnectionOptions;
  #nextStreamId: number;
  #attachedAt = 0;

  constructor(socket: WebSocket, chip: ChipState, options: ConnectionOptions) {
    this.socket = socket;
    this.chip = chip;
    this.sender = new FrameSender(socket);
    this.#options = options;
    this.#nextStreamId = chip.unusedStreamId;
    this.streams = new Multiplexer({
      clock: options.clock,
      maxStreams: chip.maxStreams,
      send: (frame) => this.sender.send(frame),
      nextStreamId: () => this.#takeStreamId(),
      onChipRequest: (stream, head) => void serveChipRequest(options.services, stream, head),
      onSweep: options.onSweep,
    });
  }

  /** A link that runs low on stream ids has to be made afresh. */
  get isWornOut(): boolean {
    return this.#nextStreamId > MAX_STREAM_ID / 2;
  }

  /** Throws `ProtocolError` when the link must close. */
  receive(message: string | ArrayBuffer): void {
    this.chip.heardAt = this.#options.clock.now();
    for (const frame of framesOf(message)) {
      if (frame.type >= FrameType.request) this.streams.receive(frame);
      else if (frame.type === FrameType.ping) this.sender.send(encodeFrame(FrameType.pong, 0));
      else if (frame.type === FrameType.event) this.#receiveEvent(frame.payload);
    }
    if (this.chip.heardAt - this.#attachedAt >= ATTACH_INTERVAL_MS) this.attach();
  }

  attach(): void {
    this.#attachedAt = this.chip.heardAt;
    this.socket.serializeAttachment(this.chip);
  }

  close(code: number, reason: string): void {
    // A closing socket may still be listed after hibernation, and must not pass for the link.
    this.chip.isLinked = false;
    this.attach();
    closeSocket(this.socket, code, reason);
    this.streams.close();
  }

  #receiveEvent(payload: Uint8Array): void {
    const { name, data } = parsePayload(EventSchema, payload, "event");
    if (name === "stats") {
      if (!isRecord(data)) throw new ProtocolError("malformed stats");
      this.chip.report = { receivedAt: this.chip.heardAt, payload: payload.slice() };
      this.attach();
    }
    this.#options.onEvent(name, data);
  }

  #takeStreamId(): number {
    const id = this.#nextStreamId;
    this.#nextStreamId += 2;
    if (id >= this.chip.unusedStreamId) {
      this.chip.unusedStreamId = id + STREAM_ID_BLOCK;
      this.attach();
    }
    return id;
  }
}
