import { I2cSensor, LUX, type Measurement } from "../api.ts";

const POWER_ON = 0x01;
/** In high resolution. The part powers down afterwards. */
const MEASURE_ONCE = 0x20;
const CONVERSION_MS = 180;
const COUNTS_PER_LUX = 1.2;

/** The BH1750 light sensor. */
export class Bh1750 extends I2cSensor {
  static override readonly addresses = [0x23, 0x5c];
  static readonly channels = { light: LUX };

  protected *measure(): Measurement {
    // A part that lost power meanwhile reads 0 too, and there is no checksum. So sudden darkness is measured twice.
    for (let mayRetry = this.value !== 0; ; mayRetry = false) {
      if (!this.send(POWER_ON) || !this.send(MEASURE_ONCE)) return "does not answer";
      yield CONVERSION_MS;
      const answer = this.receive(2);
      if (typeof answer === "string") return answer;
      const light = answer.getUint16(0) / COUNTS_PER_LUX;
      if (light > 0 || !mayRetry) return { light };
    }
  }
}
