import { type I2cDevice, MAX_I2C_STRETCH_MS } from "../../src/board.ts";

/** The one bus, on the pins that were last asked for. Any number of users may open an address. */
export class I2cBus {
  #pins = -1;

  open(data: number, clock: number, address: number): I2cDevice {
    const pins = (data << 8) | clock;
    if (pins !== this.#pins) {
      this.#pins = -1;
      native("xs_i2c_start")(data, clock, MAX_I2C_STRETCH_MS * 1000);
      this.#pins = pins;
    }
    return new I2cPart(address);
  }
}

class I2cPart implements I2cDevice {
  readonly #address: number;

  constructor(address: number) {
    this.#address = address;
  }

  write(bytes: Uint8Array): boolean {
    return native<boolean>("xs_i2c_write")(this.#address, bytes);
  }

  read(into: Uint8Array): boolean {
    return native<boolean>("xs_i2c_read")(this.#address, into);
  }

  /** A part holds nothing: the bus stays open. */
  close(): void {}
}
