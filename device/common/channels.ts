/** What a driver says, once, about one of its values. Every output works from this. */
export interface Channel {
  /** Empty when there is none. */
  readonly unit: string;
  /** How many are shown. */
  readonly decimals: number;
  /** What is plausible: a sample beyond it is a glitch. */
  readonly min: number;
  readonly max: number;
  /** What is measured, by Home Assistant's name for it. `flag` is for what is on or off. */
  readonly class?: string | undefined;
}

/** By name. The first is the thing's value; if there are several, each is also a part. */
export type Channels = Readonly<Record<string, Channel>>;

export function channel(unit: string, decimals: number, min: number, max: number, sort?: string): Channel {
  return Object.freeze({ unit, decimals, min, max, class: sort });
}

export const FLAG = channel("", 0, 0, 1, "flag");
export const NUMBER = channel("", 3, -Number.MAX_VALUE, Number.MAX_VALUE);
export const CELSIUS = channel("°C", 1, -55, 125, "temperature");
export const RELATIVE_HUMIDITY = channel("%", 1, 0, 100, "humidity");
export const AIR_PRESSURE = channel("hPa", 1, 300, 1100, "pressure");
export const CO2 = channel("ppm", 0, 1, 40_000, "carbon_dioxide");
export const VOC = channel("ppb", 0, 0, 32_768, "volatile_organic_compounds_parts");
export const LUX = channel("lx", 1, 0, 200_000, "illuminance");
export const RPM = channel("rpm", 0, 0, Number.MAX_VALUE);

/** The same channel for a part that measures less of it. */
export function within({ unit, decimals, class: sort }: Channel, min: number, max: number): Channel {
  return channel(unit, decimals, min, max, sort);
}

export function isInRange({ min, max }: Channel, value: number): boolean {
  return value >= min && value <= max;
}

export function clampPercent(percent: number): number {
  return Math.min(100, Math.max(0, percent));
}
