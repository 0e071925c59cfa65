import type { I2cDevice } from "../../board.ts";
import type { Core } from "../core.ts";

/** The way to one part on the I²C bus, which may be absent. No call throws: a failure is false or undefined. */
export class I2cPort {
  readonly #core: Pick<Core, "board" | "config">;
  #device: I2cDevice | undefined;
  #address = 0;

  constructor(core: Pick<Core, "board" | "config">) {
    this.#core = core;
  }

  /** Points the port at `address`. */
  select(address: number): this {
    if (this.#device && address === this.#address) return this;
    const { board, config } = this.#core;
    this.#device?.close();
    this.#address = address;
    try {
      this.#device = board.io.openI2c(config.i2c_sda, config.i2c_scl, address);
    } catch {
      // A bus that cannot be opened is one on which nothing answers, and each driver reports that.
      this.#device = undefined;
    }
    return this;
  }

  close(): void {
    this.#device?.close();
    this.#device = undefined;
  }

  write(bytes: Uint8Array | readonly number[]): boolean {
    return this.#device?.write(bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes)) ?? false;
  }

  read(register: number, count: number): DataView | undefined {
    const bytes = new Uint8Array(count);
    return this.write([register]) && this.#device?.read(bytes) ? new DataView(bytes.buffer) : undefined;
  }

  readByte(register: number): number | undefined {
    return this.read(register, 1)?.getUint8(0);
  }
}
