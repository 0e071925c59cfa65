import { isWhole } from "../api.ts";

export interface SpectralOptions {
  readonly atime: number;
  readonly astep: number;
  readonly gain: number;
  readonly led_ma: number;
}

export const OPTION_KEYS = Object.freeze(["atime", "astep", "gain", "led_ma"] as const);
export const MIN_LED_MA = 4;
const MAX_LED_MA = 150;

/** In the order of their register values. */
export const GAINS: readonly number[] = Object.freeze([0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512]);

/** The options, or a phrase that says what is wrong with them. */
export function readOptions(given: Readonly<Record<string, unknown>>): SpectralOptions | string {
  const { atime = 29, astep = 599, gain = 256, led_ma = 0 } = given;
  if (!isWhole(atime, 0, 255)) return '"atime" must be a whole number from 0 to 255';
  if (!isWhole(astep, 0, 65_534)) return '"astep" must be a whole number from 0 to 65534';
  if (atime + astep === 0) return '"atime" and "astep" cannot both be 0';
  if (typeof gain !== "number" || !GAINS.includes(gain)) return `"gain" must be one of ${GAINS.join(", ")}`;
  if (led_ma !== 0 && !(isWhole(led_ma, MIN_LED_MA, MAX_LED_MA) && led_ma % 2 === 0)) {
    return `"led_ma" must be 0, or an even number from ${MIN_LED_MA} to ${MAX_LED_MA}`;
  }
  return { atime, astep, gain, led_ma };
}

export function integrationSteps({ atime, astep }: SpectralOptions): number {
  return (atime + 1) * (astep + 1);
}

/** A channel counts at most once a step. */
export function fullScale(options: SpectralOptions): number {
  return Math.min(65_535, integrationSteps(options));
}
