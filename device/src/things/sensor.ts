import { type Channel, isInRange } from "../../common/channels.ts";
import { roundTo } from "../base/numbers.ts";
import { type Part, Thing, TICK_MS } from "./thing.ts";

/** A number for each channel, or why there is none. All but `waiting` are failures, worded for the error log. */
export type Sample =
  | Readonly<Record<string, number | null>>
  | "waiting"
  | "does not answer"
  | "gives bad checksums"
  | "gives implausible values"
  | "reports an error";

/** A measurement in steps. Each `yield` is a wait of at least that many milliseconds. */
export type Measurement = Generator<number, Sample, void>;

/** What a sensor's class may declare. */
export interface Schedule {
  /** From the start of one measurement to the start of the next: 2,000 unless given. */
  readonly everyMs?: number;
  /** How long good values stand while no new ones come: 3,000 unless given. */
  readonly lifetimeMs?: number;
}

const LOOK_FOR_PART_MS = 1000;

/** A thing that measures on a schedule. Its last good values bridge a hiccup, and then they go. */
export abstract class Sensor extends Thing {
  #isDegraded = false;
  #values: Exclude<Sample, string> | undefined;
  #steps: Measurement | undefined;
  #startedAtMs = 0;
  #freshAtMs = 0;
  #dueAtMs = 0;

  /** Does a few short transfers, and never waits for the part except by `yield`. */
  protected abstract measure(): Sample | Measurement;

  get value(): number | null {
    return this.#shown(this.mainChannel ?? "");
  }

  override get isDegraded(): boolean {
    return this.#isDegraded;
  }

  protected get schedule(): Schedule {
    return this.constructor as Schedule;
  }

  /** A channel's value before rounding. */
  override exact(name: string): number | null {
    return this.#values?.[name] ?? null;
  }

  override parts(): Part[] {
    const names = Object.keys(this.channels);
    return names.length > 1 ? names.map((name) => [name, this.#shown(name), this.channels[name]?.unit]) : [];
  }

  override poll(): void {
    const nowMs = this.host.core.timers.nowMs();
    if (nowMs < this.#dueAtMs) return;
    let sample: Sample = "reports an error";
    try {
      const next = this.#advance(nowMs);
      if (typeof next === "number") this.#dueAtMs = this.host.core.timers.nowMs() + next;
      else {
        sample = next;
        this.#steps = undefined;
      }
    } catch (error) {
      this.#steps = undefined;
      throw error;
    } finally {
      if (!this.#steps) this.#conclude(sample, nowMs);
    }
  }

  #advance(nowMs: number): Sample | number {
    if (!this.#steps) {
      this.#startedAtMs = nowMs;
      const begun = this.measure();
      if (typeof begun === "string" || typeof begun.next !== "function") return begun as Sample;
      this.#steps = begun as Measurement;
    }
    return this.#steps.next().value;
  }

  #conclude(sample: Sample, nowMs: number): void {
    const { everyMs = 2000, lifetimeMs = 3000 } = this.schedule;
    const pauseMs = sample === "does not answer" ? Math.max(everyMs, LOOK_FOR_PART_MS) : everyMs;
    // Half a tick early, or a timer's jitter would cost a whole one.
    this.#dueAtMs = this.#startedAtMs + pauseMs - TICK_MS / 2;
    if (typeof sample !== "string" && this.#isPlausible(sample)) {
      this.#freshAtMs = nowMs;
      this.#isDegraded = false;
      this.#take(sample);
      return;
    }
    const outcome = typeof sample === "string" ? sample : "gives implausible values";
    if (!this.#values) {
      // A sensor that was never fitted is no fault, but one that answers and fails is.
      if (outcome === "waiting" || outcome === "does not answer" || this.#isDegraded) return;
    } else if (nowMs - this.#freshAtMs < lifetimeMs) {
      this.#isDegraded ||= outcome !== "waiting";
      return;
    }
    this.#isDegraded = true;
    this.#take(undefined);
    this.host.core.log.write(this.id, outcome === "waiting" ? "gives no steady readings" : outcome);
  }

  #isPlausible(values: Exclude<Sample, string>): boolean {
    const { channels } = this;
    for (const name in channels) {
      const value = values[name] ?? null;
      if (value !== null && !(typeof value === "number" && isInRange(channels[name] as Channel, value)))
        return false;
    }
    return true;
  }

  #take(values: Exclude<Sample, string> | undefined): void {
    const before = this.#values;
    this.#values = values;
    const { channels } = this;
    for (const name in channels) {
      const steps = 10 ** (channels[name] as Channel).decimals;
      const was = Math.round((before?.[name] ?? Number.MAX_SAFE_INTEGER) * steps);
      if (was === Math.round((values?.[name] ?? Number.MAX_SAFE_INTEGER) * steps)) continue;
      this.host.touch(this);
      return;
    }
  }

  #shown(name: string): number | null {
    const value = this.exact(name);
    return value === null ? null : roundTo(value, this.channels[name]?.decimals ?? 0);
  }
}
