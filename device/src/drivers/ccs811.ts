import { addressesToSearch, CO2, I2cPort, isInRange, type Sample, Sensor, VOC, within } from "../api.ts";
import { loadBaseline, saveBaseline } from "./ccs811-baseline.ts";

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

/** Equivalent CO₂ and volatile organic compounds. */
export class Ccs811 extends Sensor {
  static readonly isDefault = true;
  static readonly addresses = [0x5a, 0x5b];
  static readonly channels = { co2: within(CO2, 400, 32_768), voc: VOC };
  static readonly everyMs = 250;
  static readonly hint = "Its WAK pin must go to ground.";
  readonly #port = new I2cPort(this.host.core);
  #isMeasuring = false;
  #wantsBaseline = false;
  /** Stays 0 for a part that is found measuring: it has kept its power, and its heat, through a restart. */
  #settledAtMs = 0;
  #savedAtMs = this.host.core.timers.nowMs();
  #resultAtMs = 0;
  #compensateAtMs = 0;

  override get isSettling(): boolean {
    return this.host.core.timers.nowMs() < this.#settledAtMs;
  }

  protected measure(): Sample {
    const nowMs = this.host.core.timers.nowMs();
    if (!this.#isMeasuring) return this.#start(nowMs);
    const outcome = this.#collect(nowMs);
    if (typeof outcome !== "string") {
      this.#compensate(nowMs);
      if (!this.isSettling) this.#keepBaseline(nowMs);
    } else if (outcome === "does not answer") this.#isMeasuring = false;
    else if (nowMs - this.#resultAtMs >= RESET_AFTER_MS) {
      this.#port.write(RESET);
      this.#isMeasuring = false;
    }
    return outcome;
  }

  override close(): void {
    this.#port.close();
  }

  /** Takes the part one step on from wherever it is, and leaves one that is already measuring alone. */
  #start(nowMs: number): Sample {
    const port = this.#port;
    const addresses = addressesToSearch(this.declaration, Ccs811.addresses);
    if (!addresses.some((address) => port.select(address).readByte(Mailbox.id) === CCS811_ID)) {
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

  #collect(nowMs: number): Sample {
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

    const co2 = result.getUint16(0);
    const voc = result.getUint16(2);
    // The first few results after a start are zero.
    if (co2 === 0 || nowMs - this.#resultAtMs >= RESULT_LIFETIME_MS) return "waiting";
    const isGood = isInRange(Ccs811.channels.co2, co2) && isInRange(VOC, voc);
    return isGood ? { co2, voc } : "gives implausible values";
  }

  /** Both values go in 512ths, temperature from −25 °C. What is unknown gets the part's own default. */
  #compensate(nowMs: number): void {
    if (nowMs < this.#compensateAtMs) return;
    this.#compensateAtMs = nowMs + COMPENSATE_MS;
    const humidity = Math.round((this.host.read("humidity") ?? 50) * 512);
    const temperature = Math.round(Math.max(0, (this.host.read("temperature") ?? 25) + 25) * 512);
    this.#port.write([Mailbox.environment, humidity >> 8, humidity, temperature >> 8, temperature]);
  }

  #keepBaseline(nowMs: number): void {
    if (this.#wantsBaseline) {
      const saved = loadBaseline(this);
      this.#wantsBaseline = saved !== undefined && !this.#port.write([Mailbox.baseline, saved >> 8, saved]);
    } else if (nowMs - this.#savedAtMs >= SAVE_BASELINE_MS) {
      const baseline = this.#port.read(Mailbox.baseline, 2);
      if (!baseline) return;
      this.#savedAtMs = nowMs;
      saveBaseline(this, baseline.getUint16(0));
    }
  }
}
