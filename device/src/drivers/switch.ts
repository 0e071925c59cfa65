import { type Entry, FLAG, type Output, switched, Thing } from "../api.ts";

/** One pin, on or off. */
export class Switch extends Thing {
  static readonly keys = ["pin", "invert", "initial"];
  static readonly channels = { on: FLAG };
  static readonly drivesPins = true;
  value: boolean;
  readonly #output: Output;

  constructor(entry: Entry) {
    super(entry);
    this.value = entry.flag("initial");
    this.#output = entry.output(this.value !== entry.flag("invert"));
  }

  override write(value: unknown): void {
    const isOn = switched(value, this.value);
    if (isOn === this.value) return;
    this.#output.write(Number(isOn !== Boolean(this.declaration.invert)));
    this.value = isOn;
    this.host.touch(this);
  }

  override makeSafe(): void {
    this.write(this.declaration.initial ?? false);
  }

  override close(): void {
    this.#output.close();
  }
}
