import { roundTo } from "../../base/numbers.ts";
import type { Period } from "../../outputs/history/period.ts";

/** Where HelloESP's gas minimum starts, and stays while every sample is zero. */
const NO_GAS_MINIMUM = 65_535;

/** Gives `period` a quantity's figures, unless they only say that HelloESP had no reading. False if damaged. */
export function setSpread(period: Period, name: string, min: number, max: number, sum: number): boolean {
  if (![min, max, sum].every(Number.isFinite)) return false;
  // Zero is a true reading of VOC from a sensor that works, which CO₂ shows.
  const least = name === "voc_ppb" && min === NO_GAS_MINIMUM && period.co2_ppm ? 0 : min;
  if (period.samples > 0 && least <= max && (max > 0 || name !== "co2_ppm")) {
    period[name] = [roundTo(least, 2), roundTo(max, 2), roundTo(sum, 2), period.samples];
  }
  return true;
}
