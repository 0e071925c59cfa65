import type { Closable } from "../../src/board.ts";

/** Something that the firmware has open. It calls back only until it is closed or the boot ends. */
export class Lease implements Closable {
  readonly #boot: Boot;
  readonly #release: () => void;
  #open = true;

  constructor(boot: Boot, release: () => void) {
    this.#boot = boot;
    this.#release = release;
  }

  get isOpen(): boolean {
    return this.#open && this.#boot.isAlive;
  }

  /** Calls into the firmware now. Not for use inside a call that the firmware made. */
  call(callback: () => void): void {
    if (this.#open) this.#boot.call(callback);
  }

  /** Calls into the firmware on a turn of its own. */
  later(callback: () => void): void {
    setImmediate(() => this.call(callback));
  }

  /** Closes, and then makes one last call. */
  finish(callback: () => void): void {
    if (!this.#open) return;
    this.close();
    this.#boot.call(callback);
  }

  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#release();
  }
}

export type CrashReason = "crash" | "watchdog";

/** One run of the firmware, from reset until it restarts, crashes or loses power. */
export class Boot {
  readonly #leases = new Set<Lease>();
  readonly #onCrash: (error: unknown, reason?: CrashReason) => void;
  #alive = true;

  constructor(onCrash: (error: unknown, reason?: CrashReason) => void) {
    this.#onCrash = onCrash;
  }

  get isAlive(): boolean {
    return this.#alive;
  }

  /** Runs firmware code. An exception that escapes it resets the board, so that no test overlooks one. */
  call(callback: () => void): void {
    if (!this.#alive) return;
    try {
      callback();
    } catch (error) {
      this.crash(error);
    }
  }

  crash(error: unknown, reason?: CrashReason): void {
    if (this.#alive) this.#onCrash(error, reason);
  }

  /** `release` runs once: when the lease is closed or the boot ends, whichever comes first. */
  hold(release: () => void = () => {}): Lease {
    const lease = new Lease(this, () => {
      this.#leases.delete(lease);
      release();
    });
    this.#leases.add(lease);
    // `restart()` returns here, though not on the chip, so its caller may go on to open things.
    if (!this.#alive) queueMicrotask(() => lease.close());
    return lease;
  }

  /** Calls into the firmware after a delay, unless the lease is closed first. */
  after(delayMs: number, callback: () => void): Lease {
    const fire = (): void => lease.finish(callback);
    const timer = delayMs > 0 ? setTimeout(fire, Math.min(delayMs, 2 ** 31 - 1)) : undefined;
    const lease = this.hold(() => clearTimeout(timer));
    if (!timer) setImmediate(fire);
    return lease;
  }

  end(): void {
    this.#alive = false;
    for (const lease of this.#leases) lease.close();
  }
}
