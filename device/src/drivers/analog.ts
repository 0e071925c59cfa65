import { roundTo } from "../base/numbers.ts";
import type { Input } from "../board.ts";
import type { Entry } from "../things/file/entry.ts";
import { Thing, TICK_MS } from "../things/thing.ts";

const MAX_COUNT = 4095;
const DEFAULT_THRESHOLD = 16;
const TICKS_BETWEEN_LOOKS = 500 / TICK_MS;

/** A voltage. Every read is fresh; only a move beyond the converter's noise is pushed. */
export class Analog extends Thing {
  static readonly keys = Object.freeze(["pin", "scale", "offset", "threshold"]);
  readonly #input: Input;
  readonly #threshold: number;
  #toldCount: number;

  constructor(entry: Entry) {
    super(entry);
    entry.number("scale", 1);
    entry.number("offset", 0);
    this.#threshold = entry.whole("threshold", 1, MAX_COUNT, DEFAULT_THRESHOLD);
    this.#input = entry.hold(entry.io.openAnalog(entry.pin("analog")));
    this.#toldCount = this.#input.read();
  }

  get value(): number {
    const { scale = 1, offset = 0 } = this.declaration;
    return roundTo(this.#input.read() * Number(scale) + Number(offset), 3);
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
