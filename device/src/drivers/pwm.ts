import { badValue, channel, type Entry, formatLevel, isWhole, type Output, switched, Thing } from "../api.ts";

export const MAX_DUTY = 255;

/** A dimmer or a fan's speed. */
export class Pwm extends Thing {
  static readonly keys = ["pin", "hz", "invert", "initial"];
  static readonly channels = { duty: channel("", 0, 0, MAX_DUTY) };
  static readonly drivesPins = true;
  value: number;
  readonly #output: Output;
  #dutyWhenOn = MAX_DUTY;

  constructor(entry: Entry) {
    super(entry);
    this.value = entry.whole("initial", 0, MAX_DUTY, 0);
    this.#output = entry.pwm(entry.flag("invert") ? MAX_DUTY - this.value : this.value);
  }

  /** Pages take a value without a unit for the duty, which a calibrated one is not. */
  override get naturalLabel(): string | null {
    const { scale, offset, unit } = this.declaration;
    return (scale || offset) && !unit ? formatLevel(this.value) : null;
  }

  override write(wanted: unknown): void {
    const isSwitched = typeof wanted === "boolean" || wanted === "toggle";
    this.#dutyWhenOn = this.value || this.#dutyWhenOn;
    const value = isSwitched ? Number(switched(wanted, this.value > 0)) * this.#dutyWhenOn : wanted;
    if (!isWhole(value, 0, MAX_DUTY))
      throw badValue(`a whole number from 0 to ${MAX_DUTY}, true, false or "toggle"`);
    if (value === this.value) return;
    this.#output.write(this.declaration.invert ? MAX_DUTY - value : value);
    this.value = value;
    this.host.touch(this);
  }

  override makeSafe(): void {
    this.write(this.declaration.initial ?? 0);
  }

  override close(): void {
    // A closed pin is only ever high or low, and a part duty must not become a full one.
    if (this.value < MAX_DUTY) this.write(0);
    this.#output.close();
  }
}
