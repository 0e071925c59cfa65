import { CELSIUS, clampPercent, I2cSensor, type Measurement, RELATIVE_HUMIDITY, within } from "../api.ts";

/** The "no hold" commands, which leave the bus free during a conversion. */
const MEASURE_TEMPERATURE = 0xf3;
const MEASURE_HUMIDITY = 0xf5;
const STATUS_BITS = 0b11;
const HUMIDITY_BIT = 0b10;
const CONVERSION_MS = 50;

/** The HTU21D temperature and humidity sensor. */
export class Htu21d extends I2cSensor {
  static override readonly addresses = [0x40];
  static readonly channels = { temperature: within(CELSIUS, -40, 125), humidity: RELATIVE_HUMIDITY };

  protected *measure(): Measurement {
    if (!this.send(MEASURE_TEMPERATURE)) return "does not answer";
    yield CONVERSION_MS;
    const temperature = -46.85 + 175.72 * this.#readFraction(0);
    this.send(MEASURE_HUMIDITY);
    yield CONVERSION_MS;
    return { temperature, humidity: clampPercent(-6 + 125 * this.#readFraction(HUMIDITY_BIT)) };
  }

  /** NaN unless the answer is intact and of the right sort. */
  #readFraction(sort: number): number {
    const answer = this.receive(3, 3, 0);
    if (typeof answer === "string") return Number.NaN;
    const word = answer.getUint16(0);
    return (word & HUMIDITY_BIT) === sort ? (word & ~STATUS_BITS) / 65_536 : Number.NaN;
  }
}
