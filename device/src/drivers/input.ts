import { type Entry, FLAG, type Input, Thing } from "../api.ts";

/** A contact or a logic level. Looking only once a tick debounces it. */
export class DigitalInput extends Thing {
  static readonly keys = ["pin", "invert", "pull"];
  static readonly channels = { on: FLAG };
  value: boolean;
  readonly #input: Input;
  readonly #levelWhenOn: number;

  constructor(entry: Entry) {
    super(entry);
    this.#levelWhenOn = entry.flag("invert") ? 0 : 1;
    this.#input = entry.input(entry.choice("pull", ["none", "up", "down"]));
    this.value = this.#isOn();
  }

  override poll(): void {
    if (this.#isOn() === this.value) return;
    this.value = !this.value;
    this.host.touch(this);
  }

  override close(): void {
    this.#input.close();
  }

  #isOn(): boolean {
    return this.#input.read() === this.#levelWhenOn;
  }
}
