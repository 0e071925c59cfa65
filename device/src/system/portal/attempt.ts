import { describeError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, WifiListener } from "../../board.ts";
import type { Choice } from "./choice.ts";

/** Joining moves the access point to the router's channel, which can drop the phone. Its answer goes first. */
export const SWITCH_DELAY_MS = 1000;
const TRY_TIMEOUT_MS = 15_000;

/** One failure is common even with the right password. */
const TRIES = 2;

type Needs = Pick<Core, "board" | "timers">;

/** Tries a network with settings that are not stored yet. `done` gets the reason for a failure, or nothing. */
export class Attempt implements WifiListener, Closable {
  readonly choice: Choice;
  readonly #core: Needs;
  #done: ((failure?: string) => void) | undefined;
  #timer: Closable;
  #triesLeft = TRIES;

  constructor(core: Needs, choice: Choice, done: (failure?: string) => void) {
    this.choice = choice;
    this.#core = core;
    this.#done = done;
    this.#timer = core.timers.after(SWITCH_DELAY_MS, "portal", this.#join.bind(this));
  }

  /** For the board to call, even after a time-out: the chip is on that network then, like it or not. */
  onJoined(): void {
    this.#timer.close();
    this.#done?.();
  }

  /** For the board to call. */
  onLost(reason: string): void {
    this.#timer.close();
    if (this.#triesLeft > 0) this.#join();
    else this.#done?.(reason);
  }

  close(): void {
    this.#timer.close();
    this.#triesLeft = 0;
    this.#done = undefined;
  }

  #join(): void {
    const { board, timers } = this.#core;
    this.#triesLeft--;
    this.#timer = timers.after(TRY_TIMEOUT_MS, "portal", this.onLost.bind(this, "no answer from the router"));
    try {
      board.wifi.join(this.choice.wifi_ssid, this.choice.wifi_pass, this);
    } catch (error) {
      this.onLost(describeError(error));
    }
  }
}
