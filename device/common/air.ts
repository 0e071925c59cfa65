const SEA_LEVEL_HPA = 1013.25;
const FEET_PER_METRE = 1 / 0.3048;

export function toFahrenheit(celsius: number): number {
  return celsius * 1.8 + 32;
}

/** Rothfusz's regression with its two adjustments, in °F. */
function hotIndexF(t: number, h: number): number {
  const index =
    -42.379 +
    t * (2.04901523 - 0.00683783 * t) +
    h * (10.14333127 + t * (-0.22475541 + 0.00122874 * t)) +
    h * h * (-0.05481717 + t * (0.00085282 - 0.00000199 * t));
  if (h < 13 && t >= 80 && t <= 112) return index - ((13 - h) / 4) * Math.sqrt((17 - Math.abs(t - 95)) / 17);
  if (h > 85 && t >= 80 && t <= 87) return index + ((h - 85) / 10) * ((87 - t) / 5);
  return index;
}

/** How warm the air feels, by the US National Weather Service's method. */
export function heatIndexC(celsius: number, humidityPercent: number): number {
  const t = toFahrenheit(celsius);
  const mild = (t + 61 + (t - 68) * 1.2 + humidityPercent * 0.094) / 2;
  return (((mild + t) / 2 < 80 ? mild : hotIndexF(t, humidityPercent)) - 32) / 1.8;
}

/** The height at which the standard atmosphere has this pressure. It moves with the weather. */
export function altitudeFeet(pressureHpa: number): number {
  return 44_330 * (1 - (pressureHpa / SEA_LEVEL_HPA) ** (1 / 5.255)) * FEET_PER_METRE;
}
