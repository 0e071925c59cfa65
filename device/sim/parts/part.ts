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
