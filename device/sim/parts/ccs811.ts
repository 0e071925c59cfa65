import type { Environment, I2cPart } from "./part.ts";

const STATUS = 0x00;
const MEAS_MODE = 0x01;
const ALG_RESULT_DATA = 0x02;
const ENV_DATA = 0x05;
const BASELINE = 0x11;
const HW_ID = 0x20;
const ERROR_ID = 0xe0;
const APP_START = 0xf4;
const SW_RESET = 0xff;

const WRITE_REG_INVALID = 0x01;
const READ_REG_INVALID = 0x02;
const RESET_COOKIE = "17,229,114,138";
const POWER_ON_BASELINE = 0x847b;
const MAX_OUTPUT = 32_768;
/** By drive mode. Mode 4 gives raw data only, so no results. */
const PERIODS_MS = Object.freeze([0, 1000, 10_000, 60_000]);

function clip(value: number, lowest: number): number {
  return Math.min(MAX_OUTPUT, Math.max(lowest, Math.round(value)));
}

/**
 * The ScioSense gas sensor: a boot loader, an application and their mailboxes. From its first result on it
 * reports the air exactly; the drift of a real one during its run-in is not modelled.
 */
export class Ccs811 implements I2cPart {
  readonly address: number;
  /** Fault: every mailbox reads 0xFF. */
  stuckHigh = false;
  /** Fault: ERROR_ID bits that come back however often they are read, such as 0x10 for the heater. */
  standingError = 0;
  /** Fault: replaces the next result only, unclipped. */
  glitch: Partial<Environment> | undefined;
  /** Fault: firmware before 2.0.0, whose copy of STATUS in ALG_RESULT_DATA is this, whatever the truth. */
  statusInResult: number | undefined;
  /** Fault: some hold the clock for 12 ms. */
  stretchMs = 0;
  baseline = POWER_ON_BASELINE;
  /** What the host last wrote to ENV_DATA. */
  compensation: Pick<Environment, "temperatureC" | "humidityPercent"> | undefined;
  readonly #air: Environment;
  readonly #nowMs: () => number;
  #mailbox = STATUS;
  #inApplication = false;
  #mode = 0;
  #modeSetAtMs = 0;
  #resultsRead = 0;
  #error = 0;

  /** `nowMs` is any clock that never steps. */
  constructor(air: Environment, nowMs: () => number, address = 0x5a) {
    this.#air = air;
    this.#nowMs = nowMs;
    this.address = address;
  }

  powerCycle(): void {
    this.#mailbox = STATUS;
    this.#inApplication = false;
    this.#mode = 0;
    this.#resultsRead = 0;
    this.#error = 0;
    this.baseline = POWER_ON_BASELINE;
    this.compensation = undefined;
  }

  /** Leaves the part as an earlier run of the firmware would have. */
  startMeasuring(): void {
    this.write(Uint8Array.of(APP_START));
    this.write(Uint8Array.of(MEAS_MODE, 0x10));
  }

  write(bytes: Uint8Array): boolean {
    const [mailbox, a = 0, b = 0, c = 0, d = 0] = bytes;
    if (mailbox === undefined) return true;
    this.#mailbox = mailbox;
    if (bytes.length === 1) this.#inApplication ||= mailbox === APP_START;
    else if (mailbox === SW_RESET && bytes.subarray(1).join() === RESET_COOKIE) this.powerCycle();
    else if (!this.#inApplication) this.#error |= WRITE_REG_INVALID;
    else if (mailbox === MEAS_MODE) {
      this.#mode = a;
      this.#modeSetAtMs = this.#nowMs();
      this.#resultsRead = 0;
    } else if (mailbox === ENV_DATA) {
      this.compensation = { humidityPercent: (a * 256 + b) / 512, temperatureC: (c * 256 + d) / 512 - 25 };
    } else if (mailbox === BASELINE) this.baseline = a * 256 + b;
    else this.#error |= WRITE_REG_INVALID;
    return true;
  }

  read(into: Uint8Array): boolean {
    into.fill(this.stuckHigh ? 0xff : 0);
    if (!this.stuckHigh) into.set(this.#contents().slice(0, into.length));
    return true;
  }

  #contents(): number[] {
    const error = this.#error | this.standingError;
    const periodMs = PERIODS_MS[(this.#mode >> 4) & 7];
    const results = periodMs ? Math.floor((this.#nowMs() - this.#modeSetAtMs) / periodMs) : 0;
    const status =
      (this.#inApplication ? 0x90 : 0x10) | (results > this.#resultsRead ? 0x08 : 0) | (error ? 0x01 : 0);

    if (this.#mailbox === STATUS) return [status];
    if (this.#mailbox === HW_ID) return [0x81];
    if (this.#mailbox === ERROR_ID) {
      this.#error = 0;
      return [error];
    }
    if (this.#inApplication) {
      if (this.#mailbox === MEAS_MODE) return [this.#mode];
      if (this.#mailbox === BASELINE) return [this.baseline >> 8, this.baseline];
      if (this.#mailbox === ALG_RESULT_DATA) {
        this.#resultsRead = results;
        return [...(results > 0 ? this.#result() : [0, 0, 0, 0]), this.statusInResult ?? status, error];
      }
    }
    this.#error |= READ_REG_INVALID;
    return [];
  }

  #result(): number[] {
    const co2 = this.glitch?.co2Ppm ?? clip(this.#air.co2Ppm, 400);
    const voc = this.glitch?.vocPpb ?? clip(this.#air.vocPpb, 0);
    this.glitch = undefined;
    return [co2 >> 8, co2, voc >> 8, voc];
  }
}
