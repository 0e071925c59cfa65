import { HttpError } from "../../common/errors.ts";

export function badValue(expectation: string): HttpError {
  return new HttpError(400, `The value must be ${expectation}.`);
}

export function isBetween(value: unknown, min: number, max: number): value is number {
  return typeof value === "number" && value >= min && value <= max;
}

export function isWhole(value: unknown, min: number, max: number): value is number {
  return isBetween(value, min, max) && Number.isInteger(value);
}

/** What a write makes of something that is on or off. */
export function switched(value: unknown, isOn: boolean): boolean {
  if (value === "toggle") return !isOn;
  if (value === true || value === false || value === 1 || value === 0) return Boolean(value);
  throw badValue('true, false or "toggle"');
}
