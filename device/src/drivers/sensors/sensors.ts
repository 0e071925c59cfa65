import type { Core } from "../../base/core.ts";
import type { ErrorLog } from "../../base/error-log.ts";
import { I2cPort } from "../../base/i2c/i2c-port.ts";
import type { Readings } from "../../things/readings.ts";
import { Bme280 } from "./bme280.ts";
import { Ccs811 } from "./ccs811.ts";
import type { Driver } from "./driver.ts";

const SAMPLE_MS = 250;
const LOOK_FOR_PART_MS = 1000;
const READING_LIFETIME_MS = 3000;

/** Keeps one driver's readings honest: the last good ones bridge a hiccup, and then they go. */
class Supervisor {
  /** The sensor has worked since boot, and does not now. */
  isDegraded = false;
  readonly #driver: Driver;
  #freshAtMs: number | undefined;
  #sampleAtMs = 0;

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  get name(): string {
    return this.#driver.name;
  }

  poll(readings: Readings, nowMs: number, log: ErrorLog): void {
    if (nowMs < this.#sampleAtMs) return;
    const outcome = this.#driver.sample(readings);
    if (outcome === "fresh") {
      this.#freshAtMs = nowMs;
      this.isDegraded = false;
      return;
    }
    if (outcome === "does not answer") this.#sampleAtMs = nowMs + LOOK_FOR_PART_MS;
    if (this.#freshAtMs === undefined) {
      // A sensor that was never fitted is no fault, but one that answers and fails is.
      if (outcome === "waiting" || outcome === "does not answer" || this.isDegraded) return;
    } else if (nowMs - this.#freshAtMs < READING_LIFETIME_MS) {
      this.isDegraded ||= outcome !== "waiting";
      return;
    }
    this.isDegraded = true;
    this.#freshAtMs = undefined;
    this.#driver.clear(readings);
    log.write(this.name, outcome === "waiting" ? "gives no steady readings" : outcome);
  }
}

/** The room's air. Either sensor may be missing, and may come and go while the firmware runs. */
export class Sensors {
  /** One object, updated in place. */
  readonly readings: Readonly<Readings> = {
    temperatureC: null,
    humidityPercent: null,
    pressureHpa: null,
    co2Ppm: null,
    vocPpb: null,
  };
  readonly #core: Pick<Core, "log" | "timers">;
  readonly #ccs811: Ccs811;
  readonly #supervisors: readonly Supervisor[];

  constructor(core: Pick<Core, "board" | "config" | "log" | "timers">) {
    this.#core = core;
    this.#ccs811 = new Ccs811(core, new I2cPort(core));
    this.#supervisors = [new Supervisor(new Bme280(new I2cPort(core))), new Supervisor(this.#ccs811)];
    core.timers.every(SAMPLE_MS, "sensors", this.#poll.bind(this));
    this.#poll();
  }

  /** The sensors that have answered since boot but whose latest samples failed or were implausible. */
  get degraded(): string[] {
    return this.#supervisors.filter((each) => each.isDegraded).map((each) => each.name);
  }

  /** True during the CCS811's 20-minute run-in, when its readings are fit to show but not to keep. */
  get gasIsSettling(): boolean {
    return this.readings.co2Ppm !== null && this.#ccs811.isSettling;
  }

  /** A copy of the readings for logs and records: without the gases while they settle. */
  get settledReadings(): Readings {
    return this.gasIsSettling ? { ...this.readings, co2Ppm: null, vocPpb: null } : { ...this.readings };
  }

  #poll(): void {
    const { log, timers } = this.#core;
    for (const supervisor of this.#supervisors) supervisor.poll(this.readings, timers.nowMs(), log);
  }
}
