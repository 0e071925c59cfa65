import { isRecord } from "#shared/json";
import {
  badValue,
  type Closable,
  channel,
  type Entry,
  isWhole,
  type Output,
  type Part,
  switched,
  Thing,
} from "../api.ts";

const REGISTER_BITS = 16;
const TEST_STEP_MS = 250;

function pulse(output: Output): void {
  output.write(1);
  output.write(0);
}

/** Up to 16 relays behind two 74HC595 shift registers. */
export class Relays extends Thing {
  static readonly keys = ["pins", "count", "invert", "initial"];
  static readonly channels = { bits: channel("", 0, 0, 2 ** REGISTER_BITS - 1) };
  static readonly drivesPins = true;
  /** What the relays are doing now, during a test too. */
  value = 0;
  readonly #count: number;
  readonly #enable: Output | undefined;
  readonly #data: Output;
  readonly #clock: Output;
  readonly #latch: Output;
  #wanted: number;
  #test: Closable | undefined;

  constructor(entry: Entry) {
    super(entry);
    entry.flag("invert");
    this.#count = entry.whole("count", 1, REGISTER_BITS, REGISTER_BITS);
    this.#wanted = entry.whole("initial", 0, 2 ** this.#count - 1, 0);
    // The registers wake up holding anything, so /OE stays high until they are loaded.
    if (entry.roles(["data", "clock", "latch", "enable"]).includes("enable")) {
      this.#enable = entry.output(true, "enable");
    }
    this.#data = entry.output(false, "data");
    this.#clock = entry.output(false, "clock");
    this.#latch = entry.output(false, "latch");
    this.#show(this.#wanted);
    this.#enable?.write(0);
  }

  override get naturalLabel(): string {
    return this.#test
      ? "Testing"
      : `${this.value.toString(2).replaceAll("0", "").length} of ${this.#count} on`;
  }

  override *parts(): Generator<Part, void> {
    for (let bit = 0; bit < this.#count; bit++) yield [String(bit + 1), ((this.value >> bit) & 1) === 1];
  }

  override write(value: unknown): void {
    if (value !== "test") this.#wanted = this.#parse(value);
    this.#testFrom(value === "test" ? 0 : this.#count);
  }

  override lastingValue(): number {
    return this.#wanted;
  }

  override makeSafe(): void {
    this.write(this.declaration.initial ?? 0);
  }

  override close(): void {
    for (const output of [this.#enable, this.#latch, this.#clock, this.#data]) output?.close();
  }

  #parse(value: unknown): number {
    const all = 2 ** this.#count - 1;
    if (isWhole(value, 0, all)) return value;
    if (!isRecord(value) || !isWhole(value.relay, 1, this.#count)) {
      throw badValue(`{"relay": 1 to ${this.#count}, "on": true}, a number from 0 to ${all}, or "test"`);
    }
    const mask = 1 << (value.relay - 1);
    return switched(value.on, (this.#wanted & mask) !== 0) ? this.#wanted | mask : this.#wanted & ~mask;
  }

  /** Closes each relay alone from this one on, then shows what is wanted. */
  #testFrom(bit: number): void {
    this.#test?.close();
    this.#test =
      bit < this.#count
        ? this.host.core.timers.after(TEST_STEP_MS, this.id, () => this.#testFrom(bit + 1))
        : undefined;
    this.#show(this.#test ? 1 << bit : this.#wanted);
  }

  #show(bits: number): void {
    const levels = this.declaration.invert ? ~bits : bits;
    for (let bit = REGISTER_BITS - 1; bit >= 0; bit--) {
      this.#data.write((levels >> bit) & 1);
      pulse(this.#clock);
    }
    pulse(this.#latch);
    this.value = bits;
    this.host.touch(this);
  }
}
