import type { Core } from "../base/core.ts";
import { DAY_MS } from "../base/time/calendar.ts";
import type { Closable } from "../board.ts";
import { sunTimeMs } from "./sun.ts";

const MINUTE_MS = 60_000;
/** A step of the clock is noticed within this long. */
const CHECK_MS = 30_000;
/** A time that the clock jumps over is made up for, unless the jump is so long that the clock was simply wrong. */
const MAX_JUMP_MS = 3 * 60 * MINUTE_MS;
const MAX_SHIFT_MINUTES = 360;

type DailyCore = Pick<Core, "config" | "time" | "timers">;

/** When a task is due on a day counted from 1970: in local time for a time of day, and in UTC for the sun. */
function parseTime({ config }: DailyCore, time: string): (day: number) => number {
  const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(time) ?? [];
  if (hour) return (day) => day * DAY_MS + (60 * Number(hour) + Number(minute)) * MINUTE_MS;
  const [, event, shift = 0] = /^sun(rise|set)([+-]\d{1,3})?$/.exec(time) ?? [];
  if (!event || Math.abs(Number(shift)) > MAX_SHIFT_MINUTES)
    throw new Error(
      `${time} must be like 07:30, sunrise or sunset-30, with up to ${MAX_SHIFT_MINUTES} minutes`,
    );
  const { latitude, longitude } = config;
  if (latitude === null || longitude === null)
    throw new Error(`${time} needs latitude and longitude in config.txt`);
  return (day) => sunTimeMs(day, event === "rise" ? -1 : 1, latitude, longitude) + Number(shift) * MINUTE_MS;
}

/** Runs a task once a day, when the wall clock passes its time. */
export class Daily implements Closable {
  readonly #core: DailyCore;
  readonly #timeOn: (day: number) => number;
  readonly #isLocal: boolean;
  readonly #task: () => void;
  #timer: Closable | undefined;
  #checkedMs = Number.NaN;
  /** A clock that goes back passes the same time again. */
  #doneDay: number | undefined;

  constructor(core: DailyCore, time: string, task: () => void) {
    this.#core = core;
    this.#timeOn = parseTime(core, time);
    this.#isLocal = time.includes(":");
    this.#task = task;
    this.#check();
  }

  close(): void {
    this.#timer?.close();
  }

  #check(): void {
    const { time, timers } = this.#core;
    const beforeMs = this.#checkedMs;
    const nowMs = this.#isLocal ? time.local().getTime() : time.unixMs();
    this.#checkedMs = time.isSet ? nowMs : Number.NaN;
    const today = Math.floor(nowMs / DAY_MS);
    let waitMs = CHECK_MS;
    let isDue = false;
    for (let day = today - 1; day <= today + 1; day++) {
      const dueMs = this.#timeOn(day);
      if (dueMs > nowMs) waitMs = Math.min(waitMs, Math.ceil(dueMs - nowMs));
      else if (dueMs > beforeMs && nowMs - beforeMs <= MAX_JUMP_MS && day !== this.#doneDay) {
        this.#doneDay = day;
        isDue = true;
      }
    }
    this.#timer = timers.after(waitMs, "app", () => this.#check());
    if (isDue) this.#task();
  }
}
