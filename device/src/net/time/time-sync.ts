import type { Core } from "../../base/core.ts";
import { I2cPort } from "../../base/i2c/i2c-port.ts";
import { EARLIEST_PLAUSIBLE_MS } from "../../base/time/local-clock.ts";
import type { Closable } from "../../board.ts";
import { NtpQuestion } from "../ntp/ntp.ts";
import type { Station, StationListener } from "../wifi/station.ts";
import { readRtc, writeRtc } from "./ds3231.ts";

const SERVER_TIMEOUT_MS = 4000;
/** Time to join a network and then to give up on three servers. */
const BOOT_WAIT_MS = 20_000;
const RTC_ANSWER_MS = 5000;
const RESYNC_MS = 3_600_000;
/** NTP forbids asking one server more often than every 15 seconds. */
const FIRST_RETRY_MS = 15_000;
const MAX_RETRY_MS = 300_000;

type Needs = Pick<Core, "board" | "config" | "log" | "time" | "timers">;

/** Sets the wall clock: from the DS3231 at boot, if there is one, and from NTP whenever there is a network. */
export class TimeSync implements StationListener {
  readonly #core: Needs;
  readonly #rtc: I2cPort;
  /** Undefined once the wait is over. */
  #waiting: (() => void)[] | undefined;
  #bootTimer: Closable | undefined;
  #timer: Closable | undefined;
  #question: Closable | undefined;
  #retryMs = FIRST_RETRY_MS;
  #isRtcOk = false;
  #askRtcAtMs = 0;

  constructor(core: Needs, station: Pick<Station, "isJoined" | "watch">) {
    this.#core = core;
    this.#rtc = new I2cPort(core);
    this.#seedFromRtc();
    if (!core.time.isSet) {
      this.#waiting = [];
      this.#bootTimer = core.timers.after(BOOT_WAIT_MS, "time", this.#endWait.bind(this));
    }
    station.watch(this);
    if (station.isJoined) this.onJoined();
  }

  /** The time is known, or the wait for it is over. */
  get isReady(): boolean {
    return this.#waiting === undefined;
  }

  /** Whether the DS3231 is there and holds a time. The answer stands a while, so that visitors do not busy the bus. */
  get rtcOk(): boolean {
    const nowMs = this.#core.timers.nowMs();
    if (nowMs >= this.#askRtcAtMs) {
      this.#isRtcOk = readRtc(this.#rtc) !== undefined;
      this.#askRtcAtMs = nowMs + RTC_ANSWER_MS;
    }
    return this.#isRtcOk;
  }

  /** Runs `task` once `isReady`, which may be at once. */
  whenReady(task: () => void): void {
    if (this.#waiting) this.#waiting.push(task);
    else task();
  }

  /** For the station to call. */
  onJoined(): void {
    this.#ask(0);
  }

  /** For the station to call. */
  onLost(): void {
    this.#cancel();
  }

  #ask(index: number): void {
    this.#cancel();
    const { board, config, log, timers } = this.#core;
    const server = config.ntp_servers.split(/[\s,]+/).filter(Boolean)[index];
    if (server === undefined) {
      this.#retryLater();
      return;
    }
    this.#timer = timers.after(SERVER_TIMEOUT_MS, "time", this.#ask.bind(this, index + 1));
    try {
      this.#question = new NtpQuestion(board.network, server, this.#answered.bind(this, index));
    } catch (error) {
      log.failure("time", error);
    }
  }

  #answered(index: number, unixMs: number | undefined): void {
    if (unixMs === undefined || !(unixMs >= EARLIEST_PLAUSIBLE_MS)) {
      this.#ask(index + 1);
      return;
    }
    this.#cancel();
    this.#core.board.clock.setUnixMs(unixMs);
    writeRtc(this.#rtc, unixMs);
    this.#askRtcAtMs = 0;
    this.#retryMs = FIRST_RETRY_MS;
    this.#timer = this.#core.timers.after(RESYNC_MS, "time", this.#ask.bind(this, 0));
    this.#endWait();
  }

  #retryLater(): void {
    const { log, time, timers } = this.#core;
    if (this.#retryMs === FIRST_RETRY_MS) log.write("time", "no NTP server answered");
    this.#timer = timers.after(this.#retryMs, "time", this.#ask.bind(this, 0));
    this.#retryMs = Math.min(MAX_RETRY_MS, this.#retryMs * 2);
    this.#seedFromRtc();
    if (time.isSet) this.#endWait();
  }

  #seedFromRtc(): void {
    if (this.#core.time.isSet) return;
    const unixMs = readRtc(this.#rtc) ?? 0;
    if (unixMs >= EARLIEST_PLAUSIBLE_MS) this.#core.board.clock.setUnixMs(unixMs);
  }

  #cancel(): void {
    this.#timer?.close();
    this.#question?.close();
    this.#timer = this.#question = undefined;
  }

  #endWait(): void {
    const tasks = this.#waiting ?? [];
    this.#bootTimer?.close();
    this.#waiting = this.#bootTimer = undefined;
    for (const task of tasks) {
      try {
        task();
      } catch (error) {
        this.#core.log.failure("time", error);
      }
    }
  }
}
