import { crc8 } from "./checksum.ts";
import { answerWith, commandOf, type I2cPart, TimedPart, toCounts } from "./part.ts";

/** The AHT20, of the sort that must be told to load its calibration. While busy, it gives its last values. */
export class Aht20 extends TimedPart implements I2cPart {
  readonly address = 0x38;
  conversionMs = 80;
  #isCalibrated = false;
  #data = [0, 0, 0, 0, 0];
  #doneAtMs: number | undefined;

  write(bytes: Uint8Array): boolean {
    const command = commandOf(bytes);
    if (command === "be0800") this.#isCalibrated = true;
    else if (command === "ac3300") this.#doneAtMs = this.nowMs() + this.conversionMs;
    else if (command === "ba") this.powerCycle();
    return true;
  }

  read(into: Uint8Array): boolean {
    if (this.#doneAtMs !== undefined && this.nowMs() >= this.#doneAtMs) {
      const wet = toCounts(this.world.humidityPercent, 0, 100, 20);
      const warm = toCounts(this.world.temperatureC, -50, 150, 20);
      this.#data = [wet >> 12, wet >> 4, (wet << 4) | (warm >> 16), warm >> 8, warm].map(
        (byte) => byte & 0xff,
      );
      this.#doneAtMs = undefined;
    }
    const status = 0x10 | (this.#doneAtMs === undefined ? 0 : 0x80) | (this.#isCalibrated ? 0x08 : 0);
    const answer = [status, ...this.#data];
    return answerWith(into, [...answer, crc8(answer, 0xff)]);
  }

  powerCycle(): void {
    this.#isCalibrated = false;
    this.#data = [0, 0, 0, 0, 0];
    this.#doneAtMs = undefined;
  }
}
