import { answerWith, type Environment, type I2cPart } from "./part.ts";

const AMBIENT_REGISTER = 0x05;

/** The MCP9808's ambient temperature. The firmware has no driver for it: `examples/driver` has. */
export class Mcp9808 implements I2cPart {
  readonly address = 0x18;
  readonly #world: Environment;
  #register = 0;

  constructor(world: Environment) {
    this.#world = world;
  }

  write(bytes: Uint8Array): boolean {
    this.#register = bytes[0] ?? this.#register;
    return true;
  }

  read(into: Uint8Array): boolean {
    const counts = Math.round(this.#world.temperatureC * 16);
    // The top bits compare the temperature with three limits, which are 0 °C after power-up.
    const flags = counts > 0 ? 0xc000 : counts === 0 ? 0x8000 : 0x2000;
    const word = this.#register === AMBIENT_REGISTER ? flags | (counts & 0x1fff) : 0;
    return answerWith(into, [word >> 8, word & 0xff]);
  }

  powerCycle(): void {
    this.#register = 0;
  }
}
