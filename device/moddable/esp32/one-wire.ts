import type { OneWire } from "../../src/board.ts";

export class OneWirePin implements OneWire {
  readonly #pin: number;

  constructor(pin: number) {
    native("xs_one_wire_open")(pin);
    this.#pin = pin;
  }

  reset(): boolean {
    return native<boolean>("xs_one_wire_reset")(this.#pin);
  }

  exchange(bits: number, count: number): number {
    return native<number>("xs_one_wire_exchange")(this.#pin, bits, count);
  }

  /** It holds nothing: between calls the pin is let go. */
  close(): void {}
}
