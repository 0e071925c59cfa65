import { answerWith, commandOf, type I2cPart, TimedPart, toCounts } from "./part.ts";

const CONVERSION_MS = 180;

/** The BH1750 in its one-time, high-resolution mode. A read that comes early gets the count before. */
export class Bh1750 extends TimedPart<{ readonly lightLux: number }> implements I2cPart {
  readonly address = 0x23;
  #isOn = false;
  #count = 0;
  #doneAtMs = Infinity;

  write(bytes: Uint8Array): boolean {
    const command = commandOf(bytes);
    if (command === "00" || command === "01") this.#isOn = command === "01";
    else if (command === "20" && this.#isOn) this.#doneAtMs = this.nowMs() + CONVERSION_MS;
    // It takes one command for each transfer.
    return bytes.length <= 1;
  }

  read(into: Uint8Array): boolean {
    if (this.nowMs() >= this.#doneAtMs) {
      this.powerCycle();
      this.#count = toCounts(1.2 * this.world.lightLux, 0, 0xffff);
    }
    return answerWith(into, [this.#count >> 8, this.#count & 0xff]);
  }

  powerCycle(): void {
    this.#isOn = false;
    this.#count = 0;
    this.#doneAtMs = Infinity;
  }
}
