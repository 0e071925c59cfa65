import type { TimeZone } from "../../../common/time/time-zone.ts";
import type { Clock } from "../../board.ts";

/** A clock that shows an earlier time than this has not been set. */
export const EARLIEST_PLAUSIBLE_MS = 1_735_689_600_000; // 2025-01-01
const LATEST_PLAUSIBLE_MS = 7_258_118_400_000; // 2200-01-01

export function pad2(value: number): string {
  return value >= 0 && value < 10 ? `0${value}` : `${value}`;
}

export function formatStamp(unixMs: number, offsetMinutes: number): string {
  const size = Math.abs(offsetMinutes);
  const offset = `${offsetMinutes < 0 ? "-" : "+"}${pad2(Math.floor(size / 60))}${pad2(size % 60)}`;
  return new Date(unixMs + offsetMinutes * 60_000).toISOString().slice(0, 19) + offset;
}

/** The wall clock in the owner's time zone. It can step either way: schedule on `Timers`. */
export class LocalClock {
  readonly #clock: Clock;
  readonly zone: TimeZone;

  constructor(clock: Clock, zone: TimeZone) {
    this.#clock = clock;
    this.zone = zone;
    // A reset can clear the chip's counter and keep its offset, which gives a time that no date can hold.
    if (!(clock.unixMs() < LATEST_PLAUSIBLE_MS)) clock.setUnixMs(0);
  }

  get isSet(): boolean {
    return this.#clock.unixMs() >= EARLIEST_PLAUSIBLE_MS;
  }

  unixMs(): number {
    return this.#clock.unixMs();
  }

  /** A date whose `getUTC…` fields show the local time. */
  local(unixMs: number = this.unixMs()): Date {
    return new Date(unixMs + this.zone.offsetSecondsAt(unixMs) * 1000);
  }

  /** Such as `2026-04-20`, or undefined before the clock is set. */
  today(): string | undefined {
    return this.isSet ? this.local().toISOString().slice(0, 10) : undefined;
  }

  /** Such as `2026-04-20T09:05:00-0600`, or `unknown` before the clock is set. */
  stamp(unixMs: number = this.unixMs()): string {
    if (unixMs < EARLIEST_PLAUSIBLE_MS) return "unknown";
    return formatStamp(unixMs, Math.trunc(this.zone.offsetSecondsAt(unixMs) / 60));
  }
}
