import { isRecord } from "#shared/json";
import { pinProblem } from "../../../common/config/pins.ts";
import type { Closable, I2cDevice, Input, Io, Output, SerialPort } from "../../board.ts";
import type { Declaration, Thing, ThingHost, ThingOrigin } from "../thing.ts";
import { isBetween, isWhole } from "../values.ts";

const DEFAULT_PWM_HZ = 5000;

/** Who has each pin, by its number. */
export type PinOwners = (string | undefined)[];

/** A number in quotes looks right to whoever typed it. */
function notA(key: string, wanted: string, value: unknown): Error {
  return new Error(`"${key}" must be a ${wanted}${typeof value === "string" ? ", without quotes" : ""}`);
}

/** JSON has no hexadecimal numbers, so `"0x44"` does as well as 68. */
export function addressOf(declaration: Declaration, addresses: readonly number[]): number {
  const { address = addresses[0] } = declaration;
  const found = addresses.find((each) => each === (typeof address === "string" ? Number(address) : address));
  if (found !== undefined) return found;
  throw new Error(`"address" must be ${addresses.map((each) => `"0x${each.toString(16)}"`).join(" or ")}`);
}

/** Where to look for the part: at the entry's address, or for a default sensor at each one that is free. */
export function addressesToSearch(declaration: Declaration, addresses: readonly number[]): readonly number[] {
  return Array.isArray(declaration.search) ? declaration.search : [addressOf(declaration, addresses)];
}

/** The address that a running thing has on the I²C bus. */
export function busAddress(thing: Thing): number | undefined {
  const { addresses } = thing.constructor as { addresses?: readonly number[] };
  return addresses && addressOf(thing.declaration, addresses);
}

/** A declaration in the hands of its kind's constructor. Each getter throws an Error that names the mistake. */
export class Entry implements ThingOrigin {
  readonly host: ThingHost;
  declaration: Declaration;
  readonly source: string;
  readonly #owners: PinOwners;
  readonly #opened: Closable[] = [];

  constructor(host: ThingHost, source: string, owners: PinOwners) {
    this.host = host;
    this.declaration = JSON.parse(source);
    this.source = source;
    this.#owners = owners;
  }

  get io(): Io {
    return this.host.core.board.io;
  }

  /** False unless given. */
  flag(key: string): boolean {
    const value = this.declaration[key] ?? false;
    if (typeof value !== "boolean") throw new Error(`"${key}" must be true or false`);
    return value;
  }

  number(key: string, fallback: number): number {
    const value = this.declaration[key] ?? fallback;
    if (!isBetween(value, -Number.MAX_VALUE, Number.MAX_VALUE)) throw notA(key, "number", value);
    return value;
  }

  whole(key: string, min: number, max: number, fallback?: number): number {
    const value = this.declaration[key] ?? fallback;
    if (!isWhole(value, min, max)) throw notA(key, `whole number from ${min} to ${max}`, value);
    return value;
  }

  /** The first choice is the default. */
  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice {
    const found = choices.find((choice) => choice === (this.declaration[key] ?? choices[0]));
    if (!found) throw new Error(`"${key}" must be one of ${choices.join(", ")}`);
    return found;
  }

  /** Checks that `pins` has no role but these, and gives those that it has. */
  roles(allowed: readonly string[]): string[] {
    const { pins } = this.declaration;
    if (!isRecord(pins) || !Object.keys(pins).every((role) => allowed.includes(role))) {
      throw new Error(`"pins" must be an object with ${allowed.join(", ")}`);
    }
    return Object.keys(pins);
  }

  /** Claims `pin`, or that role of `pins`. */
  pin(use: "input" | "output" | "analog", role?: string): number {
    const { id, pin: single, pins } = this.declaration;
    const pin = role && isRecord(pins) ? pins[role] : single;
    if (typeof pin !== "number") throw notA(role ? `pins.${role}` : "pin", "GPIO number", pin);
    const problem = pinProblem(pin, use, this.host.core.board.spec);
    if (problem) throw new Error(problem);
    if (this.#owners[pin]) throw new Error(`pin ${pin} is in use by ${this.#owners[pin]}`);
    this.#owners[pin] = id;
    return pin;
  }

  /** Keeps hardware, to be closed again should a later key be a mistake. */
  hold<Handle extends Closable>(handle: Handle): Handle {
    this.#opened.push(handle);
    return handle;
  }

  /** Opens `pin`, or that role of `pins`, as `output` and `pwm` do. */
  input(pull: "none" | "up" | "down", role?: string): Input {
    const pin = this.pin("input", role);
    // The input-only pins are also the ones without resistors.
    if (pull !== "none" && pinProblem(pin, "output", this.host.core.board.spec)) {
      throw new Error(`pin ${pin} has no pull resistors: fit one, and leave "pull" out`);
    }
    return this.hold(this.io.openInput(pin, pull));
  }

  /**
   * Receives on `pin`, or receives and sends on the `pins` `rx` and `tx`. Read what has come in `poll` or `measure`:
   * `onReadable` should only note that there is more.
   */
  serial(baud: number, onReadable: () => void = () => {}): SerialPort {
    const receivePin = this.pin("input", "rx");
    const sendPin = this.declaration.pins ? this.pin("output", "tx") : undefined;
    return this.hold(this.io.openSerial({ receivePin, sendPin, baud }, onReadable));
  }

  output(isHigh: boolean, role?: string): Output {
    return this.hold(this.io.openOutput(this.pin("output", role), Number(isHigh)));
  }

  /** At the entry's `hz`, or 5,000. */
  pwm(duty: number, role?: string): Output {
    const hz = this.whole("hz", 2, 40_000, DEFAULT_PWM_HZ);
    const output = this.hold(this.io.openPwm(this.pin("output", role), hz));
    output.write(duty);
    return output;
  }

  /** Opens the part at the entry's `address`, which must be one of its kind's. */
  i2c(addresses: readonly number[]): I2cDevice {
    const { config } = this.host.core;
    const address = addressOf(this.declaration, addresses);
    return this.hold(this.io.openI2c(config.i2c_sda, config.i2c_scl, address));
  }

  /** Gives back the pins and hardware of a thing that could not be made. */
  abandon(): void {
    for (const handle of this.#opened) handle.close();
    for (const [pin, owner] of this.#owners.entries()) {
      if (owner === this.declaration.id) this.#owners[pin] = undefined;
    }
  }
}
