import type { Closable } from "../board.ts";
import type { Core } from "./core.ts";

const RETRY_MS = 300_000;

type Steps = Generator<"", void>;

/** Works on the card a small step a turn. It ends when the card goes, and starts again later if a step throws. */
export class BackgroundJob {
  readonly #core: Pick<Core, "storage" | "timers">;
  readonly #tag: string;
  #steps: Steps | undefined;
  #timer: Closable | undefined;

  constructor(core: Pick<Core, "storage" | "timers">, tag: string) {
    this.#core = core;
    this.#tag = tag;
  }

  get isBusy(): boolean {
    return this.#timer !== undefined;
  }

  /** Ends the work under way, if there is any. */
  start(begin: () => Steps): void {
    this.#stop();
    this.#stepAfter(0, begin);
  }

  #stop(): void {
    const steps = this.#steps;
    this.#timer?.close();
    this.#timer = undefined;
    this.#steps = undefined;
    steps?.return();
  }

  #stepAfter(delayMs: number, begin: () => Steps): void {
    this.#timer = this.#core.timers.after(delayMs, this.#tag, () => this.#step(begin));
  }

  #step(begin: () => Steps): void {
    try {
      this.#steps ??= begin();
      if (!this.#core.storage.available || this.#steps.next().done) this.#stop();
      else this.#stepAfter(0, begin);
    } catch (error) {
      this.#steps = undefined;
      this.#stepAfter(RETRY_MS, begin);
      throw error;
    }
  }
}
