import { CELSIUS, I2cSensor, type Measurement, RELATIVE_HUMIDITY, within } from "../api.ts";

const CONVERSION_MS = 16;

/** The SHT30, SHT31 and SHT35 temperature and humidity sensors. */
export class Sht3x extends I2cSensor {
  static override readonly addresses = [0x44, 0x45];
  static readonly channels = { temperature: within(CELSIUS, -40, 125), humidity: RELATIVE_HUMIDITY };

  protected *measure(): Measurement {
    // One shot at high repeatability, without stretching the clock.
    if (!this.send(0x24, 0x00)) return "does not answer";
    yield CONVERSION_MS;
    const answer = this.receive(6, 3);
    if (typeof answer === "string") return answer;
    return {
      temperature: -45 + (175 * answer.getUint16(0)) / 0xffff,
      humidity: (100 * answer.getUint16(3)) / 0xffff,
    };
  }
}
