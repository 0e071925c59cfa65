import type { Core } from "../../base/core.ts";
import type { Closable } from "../../board.ts";
import { announceHistory } from "../../outputs/history/announce.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import { importHistory } from "./steps.ts";

type ImporterCore = Pick<Core, "link" | "log" | "storage" | "timers">;

const RETRY_MS = 300_000;

/** Runs the import in the background, a small step a turn, and tries again later if the card fails. */
export class HistoryImporter {
  readonly #core: ImporterCore;
  readonly #visitors: Visitors;
  #steps: Generator<"", void> | undefined;
  #timer: Closable | undefined;

  constructor(core: ImporterCore, visitors: Visitors) {
    this.#core = core;
    this.#visitors = visitors;
    core.storage.watch(this);
  }

  /** True until every HelloESP file on the card has been looked at. */
  get isBusy(): boolean {
    return this.#timer !== undefined;
  }

  /** Starts afresh, since the card may be another one. */
  onMounted(): void {
    this.#stop();
    this.#stepAfter(0);
  }

  #stop(): void {
    const steps = this.#steps;
    this.#timer?.close();
    this.#timer = undefined;
    this.#steps = undefined;
    steps?.return();
  }

  #stepAfter(delayMs: number): void {
    this.#timer = this.#core.timers.after(delayMs, "import", () => this.#step());
  }

  #step(): void {
    const core = this.#core;
    try {
      this.#steps ??= importHistory({ store: core, visitors: this.#visitors }, () =>
        announceHistory(core.link),
      );
      if (!core.storage.available || this.#steps.next().done) this.#stop();
      else this.#stepAfter(0);
    } catch (error) {
      this.#steps = undefined;
      this.#stepAfter(RETRY_MS);
      throw error;
    }
  }
}
