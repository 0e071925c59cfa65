import { CELSIUS, I2cSensor, type Measurement, RELATIVE_HUMIDITY, within } from "../api.ts";

const INITIALIZE = 0xbe;
const MEASURE = 0xac;
const BUSY_BIT = 0x80;
const CALIBRATED_BIT = 0x08;
const INITIALIZE_MS = 10;
/** Typical: the part may ask for longer. */
const CONVERSION_MS = 80;
const MAX_WAITS = 3;
const FULL_SCALE = 0x10_0000;

/** The AHT20 temperature and humidity sensor. */
export class Aht20 extends I2cSensor {
  static override readonly addresses = [0x38];
  static readonly channels = { temperature: within(CELSIUS, -40, 85), humidity: RELATIVE_HUMIDITY };

  protected *measure(): Measurement {
    const status = this.receive(1);
    if (typeof status === "string") return status;
    if (!(status.getUint8(0) & CALIBRATED_BIT)) {
      this.send(INITIALIZE, 0x08, 0x00);
      yield INITIALIZE_MS;
    }
    if (!this.send(MEASURE, 0x33, 0x00)) return "does not answer";
    for (let waits = 0; waits < MAX_WAITS; waits++) {
      yield CONVERSION_MS;
      const progress = this.receive(1);
      if (typeof progress === "string") return progress;
      if (progress.getUint8(0) & BUSY_BIT) continue;
      const answer = this.receive(7, 7);
      if (typeof answer === "string") return answer;
      if (!(answer.getUint8(0) & CALIBRATED_BIT)) break;
      // After the status come 20 bits of humidity and 20 of temperature.
      return {
        temperature: -50 + (200 * (answer.getUint32(2) % FULL_SCALE)) / FULL_SCALE,
        humidity: (100 * (answer.getUint32(1) >>> 12)) / FULL_SCALE,
      };
    }
    return "reports an error";
  }
}
