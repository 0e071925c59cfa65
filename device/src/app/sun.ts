import { DAY_MS } from "../base/time/calendar.ts";

const RADIANS = Math.PI / 180;
/** Days from 1970 to noon on 1 January 2000, from which the orbit's figures count. */
const J2000 = 10_957.5;
/** The sun's centre is this far below the horizon when its rim shows, by its size and the air's refraction. */
const HORIZON_DEGREES = -0.833;

function sine(degrees: number): number {
  return Math.sin(degrees * RADIANS);
}

/**
 * When the sun rises (`side` −1) or sets (1) on a day counted from 1970, by the sunrise equation. NaN where it
 * stays up or down all day.
 */
export function sunTimeMs(day: number, side: number, latitude: number, longitude: number): number {
  const meanNoon = day + 0.5 - longitude / 360;
  let time = meanNoon;
  // The second round takes the sun's place at the time that the first has found.
  for (let round = 0; round < 2; round++) {
    const days = time - J2000;
    const anomaly = 357.529 + 0.985_600_28 * days;
    const ecliptic = 280.459 + 0.985_647_36 * days + 1.915 * sine(anomaly) + 0.02 * sine(2 * anomaly);
    const noon = meanNoon + 0.0053 * sine(anomaly) - 0.0069 * sine(2 * ecliptic);
    const declination = Math.asin(sine(ecliptic) * sine(23.437));
    const cosine =
      (sine(HORIZON_DEGREES) - sine(latitude) * Math.sin(declination)) /
      (Math.cos(latitude * RADIANS) * Math.cos(declination));
    time = noon + (side * Math.acos(cosine)) / (2 * Math.PI);
  }
  return time * DAY_MS;
}
