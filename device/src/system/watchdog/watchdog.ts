import type { Core } from "../../base/core.ts";
import { CRITICAL_HEAP_BYTES } from "../../heap-budget.ts";
import type { Station } from "../../net/wifi/station.ts";
import { countCrash } from "../update/crash-count.ts";

const CHECK_MS = 5000;
const MAX_MINUTES_WITHOUT_WIFI = 10;

type Needs = Pick<Core, "board" | "lifecycle" | "timers">;

/** Restarts the chip for the two faults that a restart can cure. A link that is down is not one of them. */
export class Watchdog {
  readonly #core: Needs;
  readonly #station: Pick<Station, "failingForMs">;
  #heapWasLow = false;

  constructor(core: Needs, station: Pick<Station, "failingForMs">) {
    this.#core = core;
    this.#station = station;
    core.timers.every(CHECK_MS, "watchdog", this.#check.bind(this));
  }

  #check(): void {
    const { board, lifecycle } = this.#core;
    const { freeHeapBytes } = board.system.health();
    const heapIsLow = freeHeapBytes < CRITICAL_HEAP_BYTES;
    // One low reading may be a burst of traffic, which passes by itself.
    if (heapIsLow && this.#heapWasLow) {
      // Over and over, this would leave no time for an update, so it too leads to safe mode.
      countCrash(board);
      lifecycle.restartNow(`free heap is ${freeHeapBytes} bytes, under ${CRITICAL_HEAP_BYTES / 1024} KB`);
    } else if (this.#station.failingForMs >= MAX_MINUTES_WITHOUT_WIFI * 60_000) {
      lifecycle.restartNow(`no Wi-Fi for ${MAX_MINUTES_WITHOUT_WIFI} minutes`);
    }
    this.#heapWasLow = heapIsLow;
  }
}
