import { DAY_MS } from "../base/time/calendar.ts";

const RADIANS = Math.PI / 180;
/** Days from 1970 to noon on 1 January 2000, from which the orbit's figures count. */
const J2000 = 10_957.5;
/** The sun's centre is this far below the horizon when its rim shows, by its size and the air's refraction. */
const HORIZON_DEGREES = -0.833;
/** Half a day, halved this often, is five seconds. */
const HALVINGS = 13;

function sine(degrees: number): number {
  return Math.sin(degrees * RADIANS);
}

/** `time` is the place's solar time in days from 1970, as a sundial shows it. Gives UTC, and whether the sun is up. */
function sunAt(time: number, latitude: number, longitude: number): { unixDays: number; isUp: boolean } {
  const days = time - longitude / 360 - J2000;
  const anomaly = 357.529 + 0.985_600_28 * days;
  const ecliptic = 280.459 + 0.985_647_36 * days + 1.915 * sine(anomaly) + 0.02 * sine(2 * anomaly);
  const declination = Math.asin(sine(ecliptic) * sine(23.437)) / RADIANS;
  const height =
    sine(latitude) * sine(declination) -
    sine(90 - latitude) * sine(90 - declination) * sine(90 + 360 * (time % 1));
  return {
    unixDays: J2000 + days + 0.0053 * sine(anomaly) - 0.0069 * sine(2 * ecliptic),
    isUp: height > sine(HORIZON_DEGREES),
  };
}

/**
 * When the sun rises (`side` −1) or sets (1) on a day counted from 1970, or NaN if it does not. It is looked for
 * between noon and midnight, so the two take turns even on the edge of polar summer, where a formula drops one.
 */
export function sunTimeMs(day: number, side: number, latitude: number, longitude: number): number {
  let light = day + 0.5;
  let dark = light + side / 2;
  const at = (time: number) => sunAt(time, latitude, longitude);
  if (!at(light).isUp || at(dark).isUp) return Number.NaN;
  for (let round = 0; round < HALVINGS; round++) {
    const middle = (light + dark) / 2;
    if (at(middle).isUp) light = middle;
    else dark = middle;
  }
  return at(dark).unixDays * DAY_MS;
}
