import { type Entry, type Input, NUMBER, Thing, TICK_MS, within } from "../api.ts";

const MAX_COUNT = 4095;
const DEFAULT_THRESHOLD = 16;
const TICKS_BETWEEN_LOOKS = 500 / TICK_MS;

/** A voltage. Every read is fresh; only a move beyond the converter's noise is pushed. */
export class Analog extends Thing {
  static readonly keys = ["pin", "threshold"];
  static readonly channels = { level: within(NUMBER, 0, MAX_COUNT) };
  readonly #input: Input;
  readonly #threshold: number;
  #toldCount: number;

  constructor(entry: Entry) {
    super(entry);
    this.#threshold = entry.whole("threshold", 1, MAX_COUNT, DEFAULT_THRESHOLD);
    this.#input = entry.hold(entry.io.openAnalog(entry.pin("analog")));
    this.#toldCount = this.#input.read();
  }

  get value(): number {
    return this.#input.read();
  }

  override poll(tick: number): void {
    if (tick % TICKS_BETWEEN_LOOKS !== 0) return;
    const count = this.#input.read();
    if (Math.abs(count - this.#toldCount) < this.#threshold) return;
    this.#toldCount = count;
    this.host.touch(this);
  }

  override close(): void {
    this.#input.close();
  }
}
