import Timer from "timer";
import type { Crypto, Hash, Health, ResetReason, SerialConsole, System } from "../../src/board.ts";
import { createHash } from "../board/hash.ts";
import { TimerClock } from "../board/timer-clock.ts";

const CONSOLE_POLL_MS = 100;

export class ChipClock extends TimerClock {
  monotonicMs(): number {
    return native<number>("xs_chip_monotonic_ms")();
  }

  unixMs(): number {
    return Date.now();
  }

  setUnixMs(unixMs: number): void {
    native("xs_chip_set_unix_ms")(unixMs);
  }
}

export class ChipCrypto implements Crypto {
  createHash(algorithm: "sha1" | "sha256"): Hash {
    return createHash(algorithm);
  }

  fillRandom(into: Uint8Array): void {
    native("xs_chip_fill_random")(into);
  }
}

class ChipConsole implements SerialConsole {
  constructor(onReadable: () => void) {
    native("xs_console_open")();
    Timer.repeat(() => {
      if (native<boolean>("xs_console_is_readable")()) onReadable();
    }, CONSOLE_POLL_MS);
  }

  read(into: Uint8Array): number {
    return native<number>("xs_console_read")(into);
  }

  write(bytes: Uint8Array): void {
    native("xs_console_write")(bytes);
  }
}

export class ChipSystem implements System {
  readonly model: string;
  readonly resetReason = native<ResetReason>("xs_chip_take_reset_reason")();

  constructor(model: string) {
    this.model = model;
  }

  health(): Health {
    return {
      freeHeapBytes: native<number>("xs_chip_free_heap")(),
      lowestHeapBytes: native<number>("xs_chip_lowest_heap")(),
      totalHeapBytes: native<number>("xs_chip_total_heap")(),
      chipTemperatureC: native<number | null>("xs_chip_temperature")(),
    };
  }

  print(line: string): void {
    native("xs_console_print")(line);
  }

  openConsole(onReadable: () => void): SerialConsole {
    return new ChipConsole(onReadable);
  }

  restart(): void {
    restart();
  }
}

/** Restarts at once, and is reported as meant. */
export function restart(): void {
  native("xs_chip_restart_now")();
}
