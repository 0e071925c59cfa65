import { describeError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, WifiListener } from "../../board.ts";
import { MdnsResponder } from "../mdns/mdns.ts";

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 15_000;
/** A radio that associates but never gets an address reports nothing. */
const ATTEMPT_TIMEOUT_MS = 30_000;

export interface StationListener {
  onJoined?(): void;
  /** Only after `onJoined`: failed attempts are not announced. */
  onLost?(): void;
}

type Needs = Pick<Core, "board" | "config" | "log" | "timers">;

/** Keeps the chip on the owner's network, and answering as `hostname.local` while it is. */
export class Station implements WifiListener {
  readonly #core: Needs;
  readonly #listeners: StationListener[] = [];
  #timer: Closable | undefined;
  #advertisement: Closable | undefined;
  #retryMs = FIRST_RETRY_MS;
  #offlineSinceMs: number | undefined;
  #isPaused = false;
  #isLent = false;
  #lastFailure = "";

  /** Starts joining. No listener can miss the result, since it comes in a later turn. */
  constructor(core: Needs) {
    this.#core = core;
    this.#offlineSinceMs = core.timers.nowMs();
    this.#join();
  }

  get isConfigured(): boolean {
    return this.#core.config.wifi_ssid !== "";
  }

  get isJoined(): boolean {
    return this.#offlineSinceMs === undefined;
  }

  /** Why the last attempt or connection ended. Empty while joined, and during the first attempt. */
  get lastFailure(): string {
    return this.#lastFailure;
  }

  /** How long it has been trying in vain: 0 while joined, paused or without a network to join. */
  get failingForMs(): number {
    if (this.#offlineSinceMs === undefined || this.#isPaused || !this.isConfigured) return 0;
    return this.#core.timers.nowMs() - this.#offlineSinceMs;
  }

  watch(listener: StationListener): void {
    this.#listeners.push(listener);
  }

  /** Leaves the radio to the caller, to scan or to try other networks: no retries, and no watchdog. */
  pause(): void {
    this.#isPaused = true;
    this.#timer?.close();
  }

  /** A pause that only its caller can end. */
  lend(): Closable {
    this.#isLent = true;
    this.pause();
    return {
      close: () => {
        this.#isLent = false;
        this.pause();
        this.resume();
      },
    };
  }

  /** Joins afresh, since the caller may have left the radio anywhere. */
  resume(): void {
    if (!this.#isPaused || this.#isLent) return;
    this.#leave();
    this.#isPaused = false;
    this.#offlineSinceMs = this.#core.timers.nowMs();
    this.#retryMs = FIRST_RETRY_MS;
    this.#join();
  }

  /** For the board to call. */
  onJoined(): void {
    if (this.isJoined) return;
    // An attempt that was under way can succeed after a pause, which must not outlast it.
    this.#isPaused = false;
    this.#timer?.close();
    this.#offlineSinceMs = undefined;
    this.#retryMs = FIRST_RETRY_MS;
    this.#lastFailure = "";
    try {
      this.#advertisement = new MdnsResponder(this.#core);
    } catch (error) {
      this.#core.log.failure("mdns", error);
    }
    this.#announce("onJoined");
  }

  /** For the board to call. */
  onLost(reason: string): void {
    if (reason !== this.#lastFailure) this.#core.log.write("wifi", reason);
    this.#lastFailure = reason;
    this.#timer?.close();
    this.#leave();
    if (this.#isPaused) return;
    this.#timer = this.#core.timers.after(this.#retryMs, "wifi", this.#join.bind(this));
    this.#retryMs = Math.min(MAX_RETRY_MS, this.#retryMs * 2);
  }

  #join(): void {
    if (!this.isConfigured) return;
    const { board, config, timers } = this.#core;
    this.#timer = timers.after(ATTEMPT_TIMEOUT_MS, "wifi", this.onLost.bind(this, "timed out"));
    try {
      board.wifi.join(config.wifi_ssid, config.wifi_pass, this);
    } catch (error) {
      this.onLost(describeError(error));
    }
  }

  #leave(): void {
    if (!this.isJoined) return;
    this.#offlineSinceMs = this.#core.timers.nowMs();
    this.#advertisement?.close();
    this.#advertisement = undefined;
    this.#announce("onLost");
  }

  #announce(event: keyof StationListener): void {
    for (const listener of this.#listeners) {
      try {
        listener[event]?.();
      } catch (error) {
        this.#core.log.failure("wifi", error);
      }
    }
  }
}
