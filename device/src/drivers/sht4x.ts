import { CELSIUS, clampPercent, I2cSensor, type Measurement, RELATIVE_HUMIDITY, within } from "../api.ts";

const MEASURE_PRECISELY = 0xfd;
const CONVERSION_MS = 10;

/** The SHT40, SHT41 and SHT45 temperature and humidity sensors. */
export class Sht4x extends I2cSensor {
  static override readonly addresses = [0x44, 0x45, 0x46];
  static readonly channels = { temperature: within(CELSIUS, -40, 125), humidity: RELATIVE_HUMIDITY };

  protected *measure(): Measurement {
    if (!this.send(MEASURE_PRECISELY)) return "does not answer";
    yield CONVERSION_MS;
    const answer = this.receive(6, 3);
    if (typeof answer === "string") return answer;
    // Its scale runs past both ends of what is possible.
    const humidity = clampPercent(-6 + (125 * answer.getUint16(3)) / 0xffff);
    return { temperature: -45 + (175 * answer.getUint16(0)) / 0xffff, humidity };
  }
}
