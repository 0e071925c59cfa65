import { CELSIUS, CO2, I2cSensor, type Measurement, RELATIVE_HUMIDITY } from "../api.ts";

const START = 0x21b1;
const STOP = 0x3f86;
const GET_DATA_READY = 0xe4b8;
const READ_MEASUREMENT = 0xec05;
const READY_BITS = 0x7ff;
const COMMAND_MS = 1;
const STOP_MS = 500;
/** It measures every 5 s. After two misses it is taken to be idle, as it is once it has lost power. */
const SILENCE_MS = 11_000;

/** The SCD40 and SCD41, which measure CO₂ itself. */
export class Scd4x extends I2cSensor {
  static override readonly addresses = [0x62];
  static readonly channels = { co2: CO2, temperature: CELSIUS, humidity: RELATIVE_HUMIDITY };
  static readonly everyMs = 1000;
  static readonly lifetimeMs = 20_000;
  #restartAtMs = 0;

  protected *measure(): Measurement {
    const { timers } = this.host.core;
    if (!this.#command(GET_DATA_READY)) return "does not answer";
    yield COMMAND_MS;
    const status = this.receive(3, 3);
    if (typeof status === "string") return status;
    const isReady = status.getUint16(0) & READY_BITS;
    if (!isReady && timers.nowMs() < this.#restartAtMs) return "waiting";
    this.#restartAtMs = timers.nowMs() + SILENCE_MS;
    if (!isReady) {
      // It may be measuring since before the chip restarted, and would then refuse to start.
      this.#command(STOP);
      yield STOP_MS;
      return this.#command(START) ? "waiting" : "does not answer";
    }
    if (!this.#command(READ_MEASUREMENT)) return "does not answer";
    yield COMMAND_MS;
    const answer = this.receive(9, 3);
    if (typeof answer === "string") return answer;
    return {
      co2: answer.getUint16(0),
      temperature: -45 + (175 * answer.getUint16(3)) / 0xffff,
      humidity: (100 * answer.getUint16(6)) / 0xffff,
    };
  }

  #command(code: number): boolean {
    return this.send(code >> 8, code & 0xff);
  }
}
