import {
  badValue,
  type Closable,
  type Entry,
  HttpError,
  NUMBER,
  type Output,
  Thing,
  type Writer,
  writeTo,
} from "../api.ts";

const DEFAULT_PULSE_MS = 500;

/** An action: it pulses a pin, writes to another thing, or is only counted. */
export class Button extends Thing {
  static readonly keys = ["pin", "ms", "invert", "thing", "value"];
  static readonly channels = { presses: NUMBER };
  static readonly drivesPins = true;
  value = 0;
  readonly #output: Output | undefined;
  #release: Closable | undefined;

  constructor(entry: Entry) {
    super(entry);
    const { pin, thing, value } = entry.declaration;
    entry.whole("ms", 10, 60_000, DEFAULT_PULSE_MS);
    if (typeof (thing ?? "") !== "string" || (thing === undefined) !== (value === undefined)) {
      throw new Error('"thing", an id, and "value" go together');
    }
    if (pin !== undefined) this.#output = entry.output(entry.flag("invert"));
  }

  override write(press: unknown, writer: Writer): void | Promise<void> {
    if (press !== true && press !== 1) throw badValue("true");
    const { thing: id, value, ms = DEFAULT_PULSE_MS } = this.declaration;
    const outcome = typeof id === "string" ? writeTo(this.#target(id), value, writer) : undefined;
    // A press during the pulse does not stretch it.
    if (this.#output && !this.#release) {
      this.#drive(true);
      this.#release = this.host.core.timers.after(Number(ms), this.id, () => this.#drive(false));
    }
    this.value++;
    this.host.touch(this);
    return outcome;
  }

  override makeSafe(): void {
    this.#drive(false);
  }

  override close(): void {
    this.#output?.close();
  }

  #target(id: string): Thing {
    const target = this.host.find(id);
    if (target && !(target instanceof Button)) return target;
    throw new HttpError(409, `${this.id} writes to ${id}, which is ${target ? "a button" : "not running"}.`);
  }

  #drive(isPressed: boolean): void {
    this.#release?.close();
    this.#release = undefined;
    this.#output?.write(Number(isPressed !== Boolean(this.declaration.invert)));
  }
}
