import { roundTo } from "../base/numbers.ts";
import type { I2cDevice } from "../board.ts";
import type { Entry } from "../things/file/entry.ts";
import { type Part, Thing, TICK_MS } from "../things/thing.ts";
import { isBetween } from "../things/values.ts";

const ADDRESS = 0x40;

/** The "no hold" commands, which leave the bus free during a conversion. */
const MEASURE_TEMPERATURE = 0xf3;
const MEASURE_HUMIDITY = 0xf5;
const STATUS_BITS = 0b11;
const HUMIDITY_BIT = 0b10;
const CRC_POLYNOMIAL = 0x131;

/** A conversion takes up to 50 ms. */
const CONVERSION_TICKS = 100 / TICK_MS;
const CYCLE_TICKS = 2000 / TICK_MS;
const FAILURES_UNTIL_DEAD = 2;

function isIntact(answer: Uint8Array): boolean {
  let crc = 0;
  for (let index = 0; index < answer.length; index++) {
    crc ^= answer[index] ?? 0;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
  }
  return crc === 0;
}

/** The HTU21D temperature and humidity sensor. */
export class Htu21d extends Thing {
  static readonly keys = Object.freeze([]);
  static readonly hasFixedAddress = true;
  value: number | null = null;
  readonly #device: I2cDevice;
  #humidityPercent: number | null = null;
  #pendingC = Number.NaN;
  #phase = 0;
  #failures = 0;

  constructor(entry: Entry) {
    super(entry);
    this.#device = entry.i2c(ADDRESS);
  }

  override get naturalUnit(): string {
    return "°C";
  }

  override parts(): Part[] {
    return [
      ["temperature", this.value, "°C"],
      ["humidity", this.#humidityPercent, "%"],
    ];
  }

  override poll(): void {
    const phase = this.#phase;
    this.#phase = (phase + 1) % CYCLE_TICKS;
    if (phase === 0) this.#device.write(Uint8Array.of(MEASURE_TEMPERATURE));
    else if (phase === CONVERSION_TICKS) {
      this.#pendingC = -46.85 + 175.72 * this.#readFraction(0);
      this.#device.write(Uint8Array.of(MEASURE_HUMIDITY));
    } else if (phase === 2 * CONVERSION_TICKS) this.#finish(-6 + 125 * this.#readFraction(HUMIDITY_BIT));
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

  #finish(humidity: number): void {
    const isGood = isBetween(this.#pendingC, -40, 125) && !Number.isNaN(humidity);
    this.#failures = isGood ? 0 : this.#failures + 1;
    if (!isGood && this.#failures < FAILURES_UNTIL_DEAD) return;
    const temperatureC = isGood ? roundTo(this.#pendingC, 1) : null;
    const humidityPercent = isGood ? roundTo(Math.min(100, Math.max(0, humidity)), 1) : null;
    if (temperatureC === this.value && humidityPercent === this.#humidityPercent) return;
    this.value = temperatureC;
    this.#humidityPercent = humidityPercent;
    this.host.touch(this);
  }
}
