import { stampToUnixMs } from "../../base/time/calendar.ts";
import { formatStamp } from "../../base/time/local-clock.ts";

// A moment is a time and its offset from UTC in one number, which sorts by time and fits a typed array.

const OFFSETS = 4096;

/** Takes what `normalizeStamp` gives. NaN if the calendar has no such date. */
export function momentOf(stamp: string): number {
  const minutes = Number(stamp.slice(20, 22)) * 60 + Number(stamp.slice(22));
  return (stampToUnixMs(stamp) / 1000) * OFFSETS + OFFSETS / 2 + (stamp[19] === "-" ? -minutes : minutes);
}

export function addSeconds(moment: number, seconds: number): number {
  return moment + seconds * OFFSETS;
}

export function secondsOf(moment: number): number {
  return Math.floor(moment / OFFSETS);
}

function offsetMinutesOf(moment: number): number {
  return (moment % OFFSETS) - OFFSETS / 2;
}

export function stampOf(moment: number): string {
  return formatStamp(secondsOf(moment) * 1000, offsetMinutesOf(moment));
}

/** The start of the local hour, or of a part of it, that holds `moment`. */
export function startOfStep(moment: number, stepSeconds: number): number {
  return addSeconds(moment, -((secondsOf(moment) + 60 * offsetMinutesOf(moment)) % stepSeconds));
}
