import { crc8 } from "./checksum.ts";
import type { Environment, I2cPart } from "./part.ts";

const TEMPERATURE = { command: 0xf3, conversionMs: 50, status: 0b00 };
const HUMIDITY = { command: 0xf5, conversionMs: 16, status: 0b10 };

/** The HTU21D in its "no hold" mode: it does not acknowledge a read until its conversion is over. */
export class Htu21d implements I2cPart {
  readonly address = 0x40;
  /** A fault: one bit of every answer flips on the wire. */
  isNoisy = false;
  readonly #air: Environment;
  readonly #nowMs: () => number;
  #conversion: { readonly word: number; readonly doneAtMs: number } | undefined;

  constructor(air: Environment, nowMs: () => number) {
    this.#air = air;
    this.#nowMs = nowMs;
  }

  write([command]: Uint8Array): boolean {
    const sort = [TEMPERATURE, HUMIDITY].find((each) => each.command === command);
    if (!sort) return false;
    const { temperatureC, humidityPercent } = this.#air;
    const fraction = sort === TEMPERATURE ? (temperatureC + 46.85) / 175.72 : (humidityPercent + 6) / 125;
    const steps = Math.min(0x3fff, Math.max(0, Math.round(fraction * 0x4000)));
    this.#conversion = { word: (steps << 2) | sort.status, doneAtMs: this.#nowMs() + sort.conversionMs };
    return true;
  }

  read(into: Uint8Array): boolean {
    if (!this.#conversion || this.#nowMs() < this.#conversion.doneAtMs) return false;
    const { word } = this.#conversion;
    into.set(
      [(word >> 8) ^ (this.isNoisy ? 0x10 : 0), word & 255, crc8([word >> 8, word & 255], 0)].slice(
        0,
        into.length,
      ),
    );
    this.#conversion = undefined;
    return true;
  }

  powerCycle(): void {
    this.#conversion = undefined;
  }
}
