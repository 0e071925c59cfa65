import { MAX_I2C_STRETCH_MS } from "../../src/board.ts";

/** A chip on the simulated I²C bus. Both transfers return false when it does not acknowledge. */
export interface I2cPart {
  readonly address: number;
  /** How long it holds the clock low in each transfer. */
  readonly stretchMs?: number;
  write(bytes: Uint8Array): boolean;
  read(into: Uint8Array): boolean;
  /** Forgets whatever the real part forgets without power. */
  powerCycle(): void;
}

/** Whether a transfer to `address` reaches the part before the bus gives up. */
export function answersAt(part: I2cPart, address: number): boolean {
  return part.address === address && (part.stretchMs ?? 0) <= MAX_I2C_STRETCH_MS;
}

/** The air in the room. Parts keep the object they are given, so changing a field changes what they measure. */
export interface Environment {
  temperatureC: number;
  humidityPercent: number;
  pressureHpa: number;
  co2Ppm: number;
  vocPpb: number;
}

/** What a converter with that many bits makes of a value between `low` and `high`. */
export function toCounts(value: number, low: number, high: number, bits = 16): number {
  const full = 2 ** bits - 1;
  return Math.min(full, Math.max(0, Math.round((full * (value - low)) / (high - low))));
}

/** Fills a read. Past the answer's end, nothing pulls the line down. */
export function answerWith(into: Uint8Array, bytes: readonly number[]): true {
  into.fill(0xff).set(bytes.slice(0, into.length));
  return true;
}

/** A write as hexadecimal text, such as `ac3300`. */
export function commandOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A part that takes time to measure its surroundings. */
export abstract class TimedPart<World = Environment> {
  protected readonly world: World;
  protected readonly nowMs: () => number;

  constructor(world: World, nowMs: () => number) {
    this.world = world;
    this.nowMs = nowMs;
  }
}
