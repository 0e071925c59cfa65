import type { Input, Strobe } from "../../src/board.ts";

export class PulseCounter implements Input {
  #index: number | undefined;

  constructor(pin: number) {
    this.#index = native<number>("xs_counter_open")(pin);
  }

  read(): number {
    return this.#index === undefined ? 0 : native<number>("xs_counter_read")(this.#index);
  }

  close(): void {
    if (this.#index !== undefined) native("xs_counter_close")(this.#index);
    this.#index = undefined;
  }
}

export class PulseStrobe extends PulseCounter implements Strobe {
  #unit: number | undefined;

  constructor(pulsePin: number, ledPin: number) {
    super(pulsePin);
    try {
      this.#unit = native<number>("xs_strobe_open")(pulsePin, ledPin);
    } catch (error) {
      super.close();
      throw error;
    }
  }

  setFlash(delayUs: number, lengthUs: number): void {
    if (this.#unit !== undefined) native("xs_strobe_set")(this.#unit, delayUs, lengthUs);
  }

  override close(): void {
    if (this.#unit !== undefined) native("xs_strobe_close")(this.#unit);
    this.#unit = undefined;
    super.close();
  }
}
