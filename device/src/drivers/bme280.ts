import {
  AIR_PRESSURE,
  addressesToSearch,
  CELSIUS,
  I2cPort,
  isInRange,
  RELATIVE_HUMIDITY,
  type Sample,
  Sensor,
  within,
} from "../api.ts";
import {
  FIRST_BLOCK_BYTES,
  fineTemperature,
  humidityPercent,
  pressurePa,
  SECOND_BLOCK_BYTES,
} from "./bme280-compensation.ts";

const Register = Object.freeze({ firstBlock: 0x88, id: 0xd0, secondBlock: 0xe1, status: 0xf3, data: 0xf7 });
const BME280_ID = 0x60;
/** Often sold as a BME280. It lacks only humidity. */
const BMP280_ID = 0x58;
const COPYING_CALIBRATION = 0x01;
/** ctrl_hum, then ctrl_meas: one forced conversion without oversampling, which warms the part least. */
const CONVERT = Object.freeze([0xf2, 0x01, 0xf4, 0x25]);
/** What the data registers hold after a reset. */
const NOT_MEASURED = 0x80000;

/** A larger change between two samples is believed only when the next sample agrees. */
const MAX_STEP = Object.freeze({ celsius: 2, hpa: 3, percent: 10 });

function hundredths(value: number): number {
  return Math.round(value * 100) / 100 + 0;
}

/** Temperature, pressure and humidity. Each call collects one conversion and starts the next. */
export class Bme280 extends Sensor {
  static readonly isDefault = true;
  static readonly addresses = [0x76, 0x77];
  static readonly channels = {
    temperature: within(CELSIUS, -40, 85),
    humidity: RELATIVE_HUMIDITY,
    pressure: AIR_PRESSURE,
  };
  static readonly everyMs = 250;
  readonly #port = new I2cPort(this.host.core);
  #calibration: DataView | undefined;
  #hasHumidity = false;
  #lastCelsius = Number.NaN;
  #lastHpa = Number.NaN;
  #lastPercent = Number.NaN;

  protected measure(): Sample {
    let outcome = this.#calibration ? this.#collect(this.#calibration) : this.#find();
    if (outcome !== "does not answer" && !this.#port.write(this.#hasHumidity ? CONVERT : CONVERT.slice(2))) {
      outcome = "does not answer";
    }
    // What answers next may be another part, or the calibration may have been misread.
    if (typeof outcome === "string" && outcome !== "waiting") this.#calibration = undefined;
    return outcome;
  }

  override close(): void {
    this.#port.close();
  }

  #find(): Sample {
    for (const address of addressesToSearch(this.declaration, Bme280.addresses)) {
      const id = this.#port.select(address).readByte(Register.id);
      if (id !== BME280_ID && id !== BMP280_ID) continue;
      this.#hasHumidity = id === BME280_ID;
      if ((this.#port.readByte(Register.status) ?? 0) & COPYING_CALIBRATION) return "waiting";
      this.#calibration = this.#readCalibration();
      if (this.#calibration) return "waiting";
    }
    return "does not answer";
  }

  #readCalibration(): DataView | undefined {
    const first = this.#port.read(Register.firstBlock, FIRST_BLOCK_BYTES);
    const second = this.#hasHumidity ? this.#port.read(Register.secondBlock, SECOND_BLOCK_BYTES) : undefined;
    if (!first || (this.#hasHumidity && !second)) return undefined;
    const words = new Uint8Array(FIRST_BLOCK_BYTES + SECOND_BLOCK_BYTES);
    words.set(new Uint8Array(first.buffer));
    if (second) words.set(new Uint8Array(second.buffer), FIRST_BLOCK_BYTES);
    return new DataView(words.buffer);
  }

  #collect(words: DataView): Sample {
    const data = this.#port.read(Register.data, 8);
    if (!data) return "does not answer";
    const rawPressure = data.getUint32(0) >>> 12;
    const rawTemperature = data.getUint32(3) >>> 12;
    if (rawPressure === NOT_MEASURED && rawTemperature === NOT_MEASURED) return "gives implausible values";

    const fine = fineTemperature(words, rawTemperature);
    const celsius = hundredths(fine / 5120);
    const hpa = hundredths(pressurePa(words, rawPressure, fine) / 100);
    const percent = hundredths(humidityPercent(words, data.getUint16(6), fine));
    if (!isInRange(Bme280.channels.temperature, celsius) || !isInRange(AIR_PRESSURE, hpa))
      return "gives implausible values";

    const isSteady =
      Math.abs(celsius - this.#lastCelsius) <= MAX_STEP.celsius &&
      Math.abs(hpa - this.#lastHpa) <= MAX_STEP.hpa &&
      Math.abs(percent - this.#lastPercent) <= MAX_STEP.percent;
    this.#lastCelsius = celsius;
    this.#lastHpa = hpa;
    this.#lastPercent = percent;
    if (!isSteady) return "waiting";

    return { temperature: celsius, humidity: this.#hasHumidity ? percent : null, pressure: hpa };
  }
}
