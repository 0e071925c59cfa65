import { sensirionWords } from "./checksum.ts";
import { answerWith, commandOf, type I2cPart, TimedPart, toCounts } from "./part.ts";

const INTERVAL_MS = 5000;

/** The SCD40. It measures on through a restart of the chip, and refuses to be started while it does. */
export class Scd4x extends TimedPart implements I2cPart {
  readonly address = 0x62;
  /** When the next measurement is ready. Undefined while it is idle. */
  #readyAtMs: number | undefined;
  #busyUntilMs = 0;
  #answer: number[] | undefined;

  write(bytes: Uint8Array): boolean {
    const nowMs = this.nowMs();
    if (nowMs < this.#busyUntilMs) return false;
    if (bytes.length === 0) return true;
    const overdueMs = nowMs - (this.#readyAtMs ?? Infinity);
    this.#answer = undefined;
    this.#busyUntilMs = nowMs + 1;
    switch (commandOf(bytes)) {
      case "21b1":
        if (this.#readyAtMs !== undefined) return false;
        this.#readyAtMs = nowMs + INTERVAL_MS;
        return true;
      case "3f86":
        this.#readyAtMs = undefined;
        this.#busyUntilMs = nowMs + 500;
        return true;
      case "e4b8":
        this.#answer = sensirionWords(overdueMs >= 0 ? 0x8006 : 0x8000);
        return true;
      case "ec05": {
        if (overdueMs < 0) return true;
        const { co2Ppm, temperatureC, humidityPercent } = this.world;
        const air = [toCounts(temperatureC, -45, 130), toCounts(humidityPercent, 0, 100)];
        this.#answer = sensirionWords(toCounts(co2Ppm, 0, 0xffff), ...air);
        this.#readyAtMs = nowMs + INTERVAL_MS - (overdueMs % INTERVAL_MS);
        return true;
      }
      default:
        return false;
    }
  }

  read(into: Uint8Array): boolean {
    const answer = this.#answer;
    if (!answer || this.nowMs() < this.#busyUntilMs) return false;
    this.#answer = undefined;
    return answerWith(into, answer);
  }

  powerCycle(): void {
    this.#readyAtMs = this.#answer = undefined;
    this.#busyUntilMs = 0;
  }
}
