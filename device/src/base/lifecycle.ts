import type { System } from "../board.ts";
import type { ErrorLog } from "./error-log.ts";

export interface Flushable {
  /** Writes what is only in memory. With `isRestarting`, a restart comes next. */
  flush(isRestarting: boolean): void;
}

/** The one way to restart, so that nothing held in memory is lost to it. */
export class Lifecycle {
  readonly #system: System;
  readonly #log: ErrorLog;
  readonly #holders: Flushable[] = [];
  /** Undefined while restarts are free; empty while they are held and none has been asked for. */
  #heldReason: string | undefined;

  constructor(system: System, log: ErrorLog) {
    this.#system = system;
    this.#log = log;
  }

  register(holder: Flushable): void {
    this.#holders.push(holder);
  }

  flush(isRestarting = false): void {
    for (const holder of this.#holders) {
      try {
        holder.flush(isRestarting);
      } catch (error) {
        this.#log.failure("flush", error);
      }
    }
  }

  /** Makes `restart` wait, for while a restart would undo a firmware image that is on trial. */
  holdRestarts(): void {
    this.#heldReason ??= "";
  }

  releaseRestarts(): void {
    const reason = this.#heldReason;
    this.#heldReason = undefined;
    if (reason) this.restartNow(reason);
  }

  restart(reason: string): void {
    if (this.#heldReason === undefined) this.restartNow(reason);
    else this.#heldReason = reason;
  }

  restartNow(reason: string): void {
    this.flush(true);
    this.#log.write("restart", reason);
    this.#system.restart();
  }
}
