import {
  CELSIUS,
  type Entry,
  type I2cDevice,
  type Measurement,
  RELATIVE_HUMIDITY,
  Sensor,
  within,
} from "../api.ts";

/** The "no hold" commands, which leave the bus free during a conversion. */
const MEASURE_TEMPERATURE = 0xf3;
const MEASURE_HUMIDITY = 0xf5;
const STATUS_BITS = 0b11;
const HUMIDITY_BIT = 0b10;
const CRC_POLYNOMIAL = 0x131;
const CONVERSION_MS = 50;

function isIntact(answer: Uint8Array): boolean {
  let crc = 0;
  for (let index = 0; index < answer.length; index++) {
    crc ^= answer[index] ?? 0;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
  }
  return crc === 0;
}

/** The HTU21D temperature and humidity sensor. */
export class Htu21d extends Sensor {
  static readonly addresses = [0x40];
  static readonly channels = { temperature: within(CELSIUS, -40, 125), humidity: RELATIVE_HUMIDITY };
  readonly #device: I2cDevice;

  constructor(entry: Entry) {
    super(entry);
    this.#device = entry.i2c(Htu21d.addresses);
  }

  protected *measure(): Measurement {
    if (!this.#device.write(Uint8Array.of(MEASURE_TEMPERATURE))) return "does not answer";
    yield CONVERSION_MS;
    const temperature = -46.85 + 175.72 * this.#readFraction(0);
    this.#device.write(Uint8Array.of(MEASURE_HUMIDITY));
    yield CONVERSION_MS;
    return { temperature, humidity: Math.min(100, Math.max(0, -6 + 125 * this.#readFraction(HUMIDITY_BIT))) };
  }

  override close(): void {
    this.#device.close();
  }

  /** NaN unless the answer is intact and of the right sort. */
  #readFraction(sort: number): number {
    const answer = new Uint8Array(3);
    if (!this.#device.read(answer) || !isIntact(answer)) return Number.NaN;
    const word = new DataView(answer.buffer).getUint16(0);
    return (word & HUMIDITY_BIT) === sort ? (word & ~STATUS_BITS) / 65_536 : Number.NaN;
  }
}
