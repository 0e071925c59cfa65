import { isRecord } from "#shared/json";
import { badValue, type Entry, isWhole, type Part, RPM, STROBE_WRAP_MS, type Strobe } from "../api.ts";
import { Pulse } from "./pulse.ts";

const MAX_DELAY_US = 250_000;
const MAX_LENGTH_US = 10_000;
const DEFAULT_LENGTH_US = 200;
/** With a margin for the count's coarseness. Any slower, and the hardware would flash between pulses too. */
const MIN_PULSES_A_MINUTE = (1.25 * 60_000) / STROBE_WRAP_MS;

/** An LED that the hardware flashes after each pulse of a fan's tachometer, so that the blades seem to stand still. */
export class FanStrobe extends Pulse {
  static override readonly keys = ["pins", "per_revolution", "delay_us", "length_us"];
  static readonly drivesPins = true;
  readonly #strobe: Strobe;
  #delayUs: number;
  #lengthUs: number;

  constructor(entry: Entry) {
    entry.roles(["tach", "led"]);
    const strobe = entry.hold(entry.io.openStrobe(entry.pin("input", "tach"), entry.pin("output", "led")));
    super(entry, strobe);
    this.#strobe = strobe;
    this.#delayUs = entry.whole("delay_us", 0, MAX_DELAY_US, 0);
    this.#lengthUs = entry.whole("length_us", 0, MAX_LENGTH_US, DEFAULT_LENGTH_US);
  }

  override parts(): Part[] {
    return [
      ["speed", this.value, RPM.unit],
      ["delay_us", this.#delayUs, "µs"],
      ["length_us", this.#lengthUs, "µs"],
    ];
  }

  override write(value: unknown): void {
    const {
      delay_us = this.#delayUs,
      length_us = this.#lengthUs,
      ...others
    } = isRecord(value) ? value : { value };
    if (
      !isWhole(delay_us, 0, MAX_DELAY_US) ||
      !isWhole(length_us, 0, MAX_LENGTH_US) ||
      Object.keys(others).length
    ) {
      throw badValue(
        `{"delay_us": 0 to ${MAX_DELAY_US}, "length_us": 0 to ${MAX_LENGTH_US}}, or one of the two`,
      );
    }
    if (delay_us === this.#delayUs && length_us === this.#lengthUs) return;
    this.#delayUs = delay_us;
    this.#lengthUs = length_us;
    this.#apply();
    this.host.touch(this);
  }

  override poll(): void {
    const before = this.value;
    super.poll();
    if (this.value !== before) this.#apply();
  }

  override makeSafe(): void {
    const { delay_us = 0, length_us = DEFAULT_LENGTH_US } = this.declaration;
    this.write({ delay_us, length_us });
  }

  #apply(): void {
    const isTurning = this.value * this.perRevolution >= MIN_PULSES_A_MINUTE;
    this.#strobe.setFlash(this.#delayUs, isTurning ? this.#lengthUs : 0);
  }
}
