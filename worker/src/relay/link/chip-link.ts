import { CloseCode, encodeJsonFrame, FrameType, ProtocolError } from "#shared/frames";
import { SILENCE_TIMEOUT_MS } from "#shared/limits";
import type { RelayEvents, RequestHead } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import { LinkError } from "../../common/link-error.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { type ChipState, ChipStateSchema, findLinkedSocket } from "./chip-state.ts";
import { Connection } from "./connection.ts";
import { Gate, type GateOptions } from "./gate.ts";
import type { CheckedHello } from "./schemas.ts";
import type { Services } from "./services.ts";
import { closeSocket, NORMAL_CLOSURE } from "./socket.ts";
import type { Stream } from "./stream.ts";

const LIVENESS_SCHEDULE = "liveness";
/** Each check costs a request and three rows. Visitors and viewers notice silence sooner, for free. */
export const LIVENESS_INTERVAL_MS = 60_000;

export interface LinkListener {
  /** Also called, with no `onLinkDown` before it, when a new socket replaces a live one. */
  onLinkUp?(): void;
  /** Called once an outage, which began at `heardAt`, even if the object was restarted meanwhile. */
  onLinkDown?(heardAt: number): void;
  /** `data` comes from the chip unchecked. */
  onLinkEvent?(name: string, data: unknown): void;
}

export interface ChipLinkOptions extends Pick<GateOptions, "state" | "env" | "clock" | "purge"> {
  readonly scheduler: Scheduler;
  readonly services: Services;
}

/** The relay's end of the link: which socket is the chip, whether it is alive, and the ways to talk to it. */
export class ChipLink {
  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  readonly #services: Services;
  readonly #gate: Gate;
  readonly #stored: Stored<ChipState>;
  readonly #listeners: LinkListener[] = [];
  #connection: Connection | undefined;
  #chip: ChipState | undefined;

  constructor({ state, env, clock, scheduler, services, purge }: ChipLinkOptions) {
    this.#clock = clock;
    this.#scheduler = scheduler;
    this.#services = services;
    this.#gate = new Gate({
      state,
      env,
      clock,
      purge,
      onProven: (socket, hello) => this.#linkUp(socket, hello),
    });
    this.#stored = new Stored(state.storage, "chip/1", ChipStateSchema);
    const linked = findLinkedSocket(state.getWebSockets());
    if (linked) this.#connect(...linked);
    else this.#chip = this.#stored.read();
    scheduler.define(LIVENESS_SCHEDULE, () => {
      if (!this.isUp() || !this.#chip) return undefined;
      this.#stored.write(this.#chip);
      return clock.now() + LIVENESS_INTERVAL_MS;
    });
  }

  /** The chip as last known, linked or not. Undefined until it has linked once. */
  get chip(): Readonly<ChipState> | undefined {
    return this.#chip;
  }

  /** Whether requests are waiting for one of the chip's streams. */
  get isCongested(): boolean {
    return this.#connection?.streams.isCongested ?? false;
  }

  /** Asking is what takes a silent link down, so listeners may be called before this returns. */
  isUp(): boolean {
    if (!this.#chip?.isLinked) return false;
    // A deploy drops the socket without a close event.
    if (!this.#connection || this.#clock.now() - this.#chip.heardAt >= SILENCE_TIMEOUT_MS) {
      this.#linkDown(CloseCode.timeout, "nothing heard from the chip");
    } else if (this.#connection.isWornOut) this.#linkDown(NORMAL_CLOSURE, "out of stream ids");
    return this.#connection !== undefined;
  }

  watch(listener: LinkListener): void {
    this.#listeners.push(listener);
  }

  /** Returns false, having sent nothing, when the link is down. The event must fit in one message. */
  sendEvent<Name extends keyof RelayEvents>(name: Name, data: RelayEvents[Name]): boolean {
    if (!this.isUp()) return false;
    this.#connection?.sender.send(encodeJsonFrame(FrameType.event, 0, { name, data }));
    return true;
  }

  /** Sends a request to the chip's public router. Rejects with `LinkError`. */
  request(head: RequestHead, body?: Uint8Array, isBulk = false): Promise<Stream> {
    if (this.isUp() && this.#connection) return this.#connection.streams.open(head, body, isBulk);
    return Promise.reject(new LinkError("offline", "the chip is not linked"));
  }

  /** Whether a long answer may keep its stream for now. */
  allowsBulk(stream: Stream): boolean {
    return this.#connection?.streams.allowsBulk(stream) ?? false;
  }

  /** Answers a request for the link's path. */
  upgrade(request: Request): Response {
    return this.#gate.admit(request);
  }

  async receive(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    if (socket !== this.#connection?.socket) return this.#gate.receive(socket, message);
    try {
      this.#connection.receive(message);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.#linkDown(CloseCode.protocol, error.message);
    }
  }

  socketClosed(socket: WebSocket): void {
    if (socket === this.#connection?.socket) this.#linkDown(NORMAL_CLOSURE, "");
    else closeSocket(socket, NORMAL_CLOSURE, "");
    this.#gate.forget(socket);
  }

  #connect(socket: WebSocket, chip: ChipState): Connection {
    this.#chip = chip;
    this.#connection = new Connection(socket, chip, {
      clock: this.#clock,
      services: this.#services,
      onEvent: (name, data) => this.#tell((listener) => listener.onLinkEvent?.(name, data)),
      onSweep: () => this.isUp(),
    });
    return this.#connection;
  }

  #linkUp(socket: WebSocket, { firmware, maxStreams, queries }: CheckedHello): void {
    if (this.isUp()) this.#connection?.close(CloseCode.replaced, "replaced by a newer socket");
    const heardAt = this.#clock.now();
    const report = this.#chip?.report;
    const announced = { firmware, maxStreams, queries };
    const chip: ChipState = { version: 1, isLinked: true, ...announced, heardAt, unusedStreamId: 1, report };
    this.#connect(socket, chip).attach();
    this.#stored.write(chip);
    this.#scheduler.set(LIVENESS_SCHEDULE, heardAt + LIVENESS_INTERVAL_MS);
    this.#tell((listener) => listener.onLinkUp?.());
  }

  #linkDown(code: number, reason: string): void {
    const chip = this.#chip;
    if (!chip) return;
    chip.isLinked = false;
    this.#connection?.close(code, reason);
    this.#connection = undefined;
    this.#stored.write(chip);
    this.#tell((listener) => listener.onLinkDown?.(chip.heardAt));
  }

  #tell(call: (listener: LinkListener) => void): void {
    for (const listener of this.#listeners) {
      try {
        call(listener);
      } catch (error) {
        console.error("A link listener failed", error);
      }
    }
  }
}
