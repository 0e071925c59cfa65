import { type Entry, FLAG, type Input, pinProblem, Thing } from "../api.ts";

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
    const pull = entry.choice("pull", ["none", "up", "down"]);
    const pin = entry.pin("input");
    // The input-only pins are also the ones without resistors.
    if (pull !== "none" && pinProblem(pin, "output")) {
      throw new Error(`pin ${pin} has no pull resistors: fit one, and leave "pull" out`);
    }
    this.#input = entry.hold(entry.io.openInput(pin, pull));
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
