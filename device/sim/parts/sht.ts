import { sensirionWords } from "./checksum.ts";
import { answerWith, commandOf, type I2cPart, TimedPart, toCounts } from "./part.ts";

/** Sensirion's humidity sensors in single shots. They acknowledge nothing while they convert, and answer once. */
abstract class Sht extends TimedPart implements I2cPart {
  readonly address = 0x44;
  /** The longest conversion of each command. */
  protected abstract readonly conversionsMs: Readonly<Record<string, number>>;
  protected abstract readonly humidityScale: readonly [low: number, high: number];
  #answer: number[] | undefined;
  #doneAtMs = 0;

  write(bytes: Uint8Array): boolean {
    if (this.nowMs() < this.#doneAtMs) return false;
    const conversionMs = this.conversionsMs[commandOf(bytes)];
    if (conversionMs === undefined) return bytes.length === 0;
    const { temperatureC, humidityPercent } = this.world;
    this.#answer = sensirionWords(
      toCounts(temperatureC, -45, 130),
      toCounts(humidityPercent, ...this.humidityScale),
    );
    this.#doneAtMs = this.nowMs() + conversionMs;
    return true;
  }

  read(into: Uint8Array): boolean {
    if (!this.#answer || this.nowMs() < this.#doneAtMs) return false;
    answerWith(into, this.#answer);
    this.#answer = undefined;
    return true;
  }

  powerCycle(): void {
    this.#answer = undefined;
    this.#doneAtMs = 0;
  }
}

export class Sht3x extends Sht {
  protected readonly conversionsMs = { "2400": 15.5, "240b": 6.5, "2416": 4.5 };
  protected readonly humidityScale = [0, 100] as const;
}

export class Sht4x extends Sht {
  protected readonly conversionsMs = { fd: 8.3, f6: 4.5, e0: 1.6 };
  protected readonly humidityScale = [-6, 119] as const;
}
