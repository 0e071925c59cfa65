import { type Entry, type Input, RPM, Thing } from "../api.ts";

const WINDOW_MS = 2000;

/** A fan's tachometer. */
export class Pulse extends Thing {
  static readonly keys = ["pin", "per_revolution"];
  static readonly channels = { speed: RPM };
  value = 0;
  readonly #counter: Input;
  protected readonly perRevolution: number;
  #countingSinceMs: number;

  constructor(entry: Entry, counter?: Input) {
    super(entry);
    this.perRevolution = entry.whole("per_revolution", 1, 10_000, 2);
    this.#counter = counter ?? entry.hold(entry.io.openPulseCounter(entry.pin("input")));
    this.#countingSinceMs = this.host.core.timers.nowMs();
  }

  override poll(): void {
    const elapsedMs = this.host.core.timers.nowMs() - this.#countingSinceMs;
    if (elapsedMs < WINDOW_MS) return;
    this.#countingSinceMs += elapsedMs;
    const rpm = Math.round((60_000 * this.#counter.read()) / this.perRevolution / elapsedMs);
    if (rpm === this.value) return;
    this.value = rpm;
    this.host.touch(this);
  }

  override close(): void {
    this.#counter.close();
  }
}
