import type { Core } from "../../../base/core.ts";

const SAMPLE_INTERVAL_MS = 60_000;
const TRAIL_LENGTH = 60;

/** Free heap is kept in these units, so that a sample fits 16 bits even with 4 MB of PSRAM. */
const HEAP_UNIT_BYTES = 128;
const NO_SIGNAL = 0;

type TrailCore = Pick<Core, "board" | "timers">;

/** The last hour of free heap and Wi-Fi signal, a sample a minute. */
export class HealthTrail {
  readonly #core: TrailCore;
  /** Pairs of heap and signal, the newest last. */
  readonly #samples = new Int16Array(2 * TRAIL_LENGTH);
  #count = 0;

  constructor(core: TrailCore) {
    this.#core = core;
    this.#sample();
    core.timers.every(SAMPLE_INTERVAL_MS, "health", this.#sample.bind(this));
  }

  get heapBytes(): number[] {
    return this.#column(0).map((units) => units * HEAP_UNIT_BYTES);
  }

  /** Null for a minute without Wi-Fi. */
  get rssi(): (number | null)[] {
    return this.#column(1).map((rssi) => (rssi === NO_SIGNAL ? null : rssi));
  }

  #column(offset: number): number[] {
    const first = TRAIL_LENGTH - this.#count;
    return Array.from(
      { length: this.#count },
      (_, index) => this.#samples[2 * (first + index) + offset] ?? 0,
    );
  }

  #sample(): void {
    const { system, wifi } = this.#core.board;
    const { freeHeapBytes } = system.health();
    this.#samples.copyWithin(0, 2);
    const heapUnits = Math.min(0x7fff, freeHeapBytes / HEAP_UNIT_BYTES);
    this.#samples.set([heapUnits, wifi.status()?.rssi ?? NO_SIGNAL], this.#samples.length - 2);
    this.#count = Math.min(TRAIL_LENGTH, this.#count + 1);
  }
}
