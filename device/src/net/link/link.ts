import { encodeJsonFrame, FrameType } from "#shared/frames";
import { MAX_MESSAGE_TO_RELAY_BYTES } from "#shared/limits";
import type { HeaderMap } from "#shared/messages";
import { parseWorkerAddress } from "../../../common/config/worker-address.ts";
import { describeError } from "../../../common/errors.ts";
import type { BodySource } from "../../base/body.ts";
import type { EdgeLink, LinkListener, RelayReply } from "../../base/edge-link.ts";
import type { Closable } from "../../board.ts";
import { retryDelayMs } from "./backoff.ts";
import { Connection, type ConnectionListener, type LinkCore, type PublicSite } from "./connection.ts";
import { Withdrawals } from "./withdrawals.ts";

/** A link that ends sooner counts as a failure, so that two chips with one key do not trade places for ever. */
const STABLE_AFTER_MS = 10_000;

/** Events are refused while more than this waits to be sent. */
const MAX_EVENT_BACKLOG_BYTES = 2048;

/** The longest event, which leaves room in the chip's send buffer for the WebSocket's and TLS's own bytes. */
const MAX_EVENT_BYTES = MAX_MESSAGE_TO_RELAY_BYTES / 2;

/** Keeps the chip linked. Once started, exactly one connection or one retry is pending at all times. */
export class Link implements EdgeLink, ConnectionListener {
  linkCount = 0;
  lastFailure = "";
  readonly #core: LinkCore;
  readonly #listeners: LinkListener[] = [];
  readonly #withdrawals: Withdrawals;
  #site: PublicSite | undefined;
  #connection: Connection | undefined;
  #retry: Closable | undefined;
  #failures = 0;
  #linkedAtMs = 0;
  #changeWasRefused = false;

  constructor(core: LinkCore) {
    this.#core = core;
    this.#withdrawals = new Withdrawals(core, this);
    this.watch(this.#withdrawals);
  }

  get isConfigured(): boolean {
    return this.#core.config.worker_url !== "" && this.#core.config.worker_key !== "";
  }

  get isUp(): boolean {
    return this.#connection?.isLinked ?? false;
  }

  /** Call it again when the network comes back, to cut the backoff short. */
  start(site: PublicSite): void {
    this.#site = site;
    this.#failures = 0;
    if (!this.#connection) this.#connect();
  }

  /** For when the network is known to be gone, sooner than silence would tell. */
  drop(reason: string): void {
    this.#connection?.end(reason);
  }

  watch(listener: LinkListener): void {
    this.#listeners.push(listener);
  }

  sendEvent(name: string, data: unknown): boolean {
    const streams = this.#connection?.streams;
    if (!this.isUp || !streams || streams.sender.queuedBytes > MAX_EVENT_BACKLOG_BYTES) return false;
    const frame = encodeJsonFrame(FrameType.event, 0, { name, data });
    if (frame.length > MAX_EVENT_BYTES) throw new RangeError(`the ${name} event is too long for the link`);
    streams.send(frame);
    return true;
  }

  announceChange(prefix: string): void {
    // A link that is down needs no word: the relay distrusts its copies when the next one comes up.
    if (!this.sendEvent("changed", { prefix }) && this.isUp) this.#changeWasRefused = true;
  }

  withdraw(prefix: string): void {
    this.#withdrawals.add(prefix);
  }

  call(method: string, url: string, headers: HeaderMap = {}, body?: BodySource): Promise<RelayReply> {
    if (this.#connection?.isLinked) return this.#connection.streams.call({ method, url, headers }, body);
    body?.close();
    return Promise.reject(new Error("the link is down"));
  }

  onLinked(): void {
    this.linkCount++;
    this.#linkedAtMs = this.#core.timers.nowMs();
    this.#core.board.system.print("linked to the Worker");
    this.#tell((listener) => listener.onLinkUp?.());
  }

  onEvent(name: string, data: unknown): void {
    this.#tell((listener) => listener.onLinkEvent?.(name, data));
  }

  onBeat(): void {
    if (this.#core.timers.nowMs() - this.#linkedAtMs >= STABLE_AFTER_MS) this.#failures = 0;
    if (this.#changeWasRefused) this.#changeWasRefused = !this.sendEvent("changed", { prefix: "/" });
    this.#tell((listener) => listener.onLinkBeat?.());
  }

  onEnded(reason: string): void {
    this.#connection = undefined;
    this.lastFailure = reason;
    const delayMs = retryDelayMs(this.#failures++, this.#core.board.crypto);
    this.#retry = this.#core.timers.after(delayMs, "link", () => this.#connect());
    this.#core.log.write("link", reason);
  }

  #connect(): void {
    this.#retry?.close();
    this.#retry = undefined;
    const address = parseWorkerAddress(this.#core.config.worker_url);
    if (!this.isConfigured || !address || !this.#site) return;
    try {
      if (!this.#core.board.wifi.status()) throw new Error("no Wi-Fi");
      this.#connection = new Connection(this.#core, address, this.#site, this);
    } catch (error) {
      this.onEnded(describeError(error));
    }
  }

  #tell(notify: (listener: LinkListener) => void): void {
    for (const listener of this.#listeners) {
      try {
        notify(listener);
      } catch (error) {
        this.#core.log.failure("link", error);
      }
    }
  }
}
