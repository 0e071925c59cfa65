import type { Core } from "../../base/core.ts";
import type { Closable, Output } from "../../board.ts";

const BLINK_MS = 150;

/** Lights for a moment at each public page view. In a crowd it stays lit. */
export class StatusLed {
  readonly #timers: Core["timers"];
  readonly #pin: Output | undefined;
  #off: Closable | undefined;

  constructor({ board, config, timers }: Pick<Core, "board" | "config" | "timers">) {
    this.#timers = timers;
    this.#pin = config.status_led === null ? undefined : board.io.openOutput(config.status_led, 0);
  }

  blink(): void {
    this.#pin?.write(1);
    this.#off?.close();
    this.#off = this.#timers.after(BLINK_MS, "led", () => {
      this.#off = undefined;
      this.#pin?.write(0);
    });
  }
}
