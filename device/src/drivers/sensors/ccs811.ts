import { isPlausible } from "../../../common/plausible.ts";
import type { Core } from "../../base/core.ts";
import type { I2cPort } from "../../base/i2c/i2c-port.ts";
import type { Readings } from "../../things/readings.ts";
import { loadBaseline, saveBaseline } from "./baseline-file.ts";
import type { Driver, Outcome } from "./driver.ts";

const ADDRESSES = Object.freeze([0x5a, 0x5b]);
const Mailbox = Object.freeze({
  status: 0x00,
  mode: 0x01,
  result: 0x02,
  environment: 0x05,
  baseline: 0x11,
  id: 0x20,
  error: 0xe0,
  startApplication: 0xf4,
});
const Status = Object.freeze({ error: 0x01, dataReady: 0x08, applicationValid: 0x10, inApplication: 0x80 });
const RESET = Object.freeze([0xff, 0x11, 0xe5, 0x72, 0x8a]);
const CCS811_ID = 0x81;
const EVERY_SECOND = 0x10;

/** The datasheet's conditioning period: readings are rough, and the baseline must not be written. */
const RUN_IN_MS = 20 * 60_000;
const SAVE_BASELINE_MS = 24 * 3_600_000;
const COMPENSATE_MS = 10_000;
/** Over two periods: a result that arrives between our two reads is never flagged as ready. */
const RESULT_LIFETIME_MS = 2500;
const RESET_AFTER_MS = 30_000;

type Needs = Pick<Core, "board" | "log" | "timers">;

/** Equivalent CO₂ and volatile organic compounds. */
export class Ccs811 implements Driver {
  readonly #core: Needs;
  readonly #port: I2cPort;
  #isMeasuring = false;
  #wantsBaseline = false;
  /** Stays 0 for a part that is found measuring: it has kept its power, and its heat, through a restart. */
  #settledAtMs = 0;
  #savedAtMs: number;
  #resultAtMs = 0;
  #compensateAtMs = 0;

  constructor(core: Needs, port: I2cPort) {
    this.#core = core;
    this.#port = port;
    this.#savedAtMs = this.#resultAtMs = core.timers.nowMs();
  }

  get name(): string {
    return "ccs811";
  }

  get isSettling(): boolean {
    return this.#core.timers.nowMs() < this.#settledAtMs;
  }

  sample(readings: Readings): Outcome {
    const nowMs = this.#core.timers.nowMs();
    if (!this.#isMeasuring) return this.#start(nowMs);
    const outcome = this.#collect(readings, nowMs);
    if (outcome === "fresh") {
      this.#compensate(readings, nowMs);
      if (!this.isSettling) this.#keepBaseline(nowMs);
    } else if (outcome === "does not answer") this.#isMeasuring = false;
    else if (nowMs - this.#resultAtMs >= RESET_AFTER_MS) {
      this.#port.write(RESET);
      this.#isMeasuring = false;
    }
    return outcome;
  }

  clear(readings: Readings): void {
    readings.co2Ppm = readings.vocPpb = null;
  }

  /** Takes the part one step on from wherever it is, and leaves one that is already measuring alone. */
  #start(nowMs: number): Outcome {
    const port = this.#port;
    if (!ADDRESSES.some((address) => port.select(address).readByte(Mailbox.id) === CCS811_ID)) {
      return "does not answer";
    }
    const status = port.readByte(Mailbox.status);
    if (status === undefined) return "does not answer";
    if (status & Status.error) port.readByte(Mailbox.error);
    if (!(status & Status.applicationValid)) return "reports an error";
    if (!(status & Status.inApplication)) {
      return port.write([Mailbox.startApplication]) ? "waiting" : "does not answer";
    }

    const mode = port.readByte(Mailbox.mode);
    if (mode === undefined) return "does not answer";
    if (mode !== EVERY_SECOND) {
      if (!port.write([Mailbox.mode, EVERY_SECOND])) return "does not answer";
      this.#savedAtMs = nowMs;
      this.#settledAtMs = nowMs + RUN_IN_MS;
      this.#wantsBaseline = true;
    }
    this.#isMeasuring = true;
    this.#resultAtMs = nowMs - RESULT_LIFETIME_MS;
    this.#compensateAtMs = nowMs;
    return "waiting";
  }

  #collect(readings: Readings, nowMs: number): Outcome {
    // The result has a copy of the status, but firmware before 2.0.0 gets that wrong.
    const status = this.#port.readByte(Mailbox.status) ?? 0;
    // A part that lost power for a moment is back in its boot loader.
    if (!(status & Status.inApplication)) return "does not answer";
    if (status & Status.error) {
      // Only reading this mailbox clears the flag.
      this.#port.readByte(Mailbox.error);
      return "reports an error";
    }
    const result = this.#port.read(Mailbox.result, 4);
    if (!result) return "does not answer";
    if (status & Status.dataReady) this.#resultAtMs = nowMs;

    const co2Ppm = result.getUint16(0);
    const vocPpb = result.getUint16(2);
    // The first few results after a start are zero.
    if (co2Ppm === 0 || nowMs - this.#resultAtMs >= RESULT_LIFETIME_MS) return "waiting";
    if (!isPlausible("co2_ppm", co2Ppm) || !isPlausible("voc_ppb", vocPpb)) return "gives implausible values";
    readings.co2Ppm = co2Ppm;
    readings.vocPpb = vocPpb;
    return "fresh";
  }

  /** Both values go in 512ths, temperature from −25 °C. What is unknown gets the part's own default. */
  #compensate(readings: Readings, nowMs: number): void {
    if (nowMs < this.#compensateAtMs) return;
    this.#compensateAtMs = nowMs + COMPENSATE_MS;
    const humidity = Math.round((readings.humidityPercent ?? 50) * 512);
    const temperature = Math.round(Math.max(0, (readings.temperatureC ?? 25) + 25) * 512);
    this.#port.write([Mailbox.environment, humidity >> 8, humidity, temperature >> 8, temperature]);
  }

  #keepBaseline(nowMs: number): void {
    if (this.#wantsBaseline) {
      const saved = loadBaseline(this.#core);
      this.#wantsBaseline = saved !== undefined && !this.#port.write([Mailbox.baseline, saved >> 8, saved]);
    } else if (nowMs - this.#savedAtMs >= SAVE_BASELINE_MS) {
      const baseline = this.#port.read(Mailbox.baseline, 2);
      if (!baseline) return;
      this.#savedAtMs = nowMs;
      saveBaseline(this.#core, baseline.getUint16(0));
    }
  }
}
