import type { OneWire } from "../../src/board.ts";
import { bitsOf, withOneWireCrc } from "./checksum.ts";

const CONVERSION_MS = 750;
const POWER_ON_REGISTERS = [0x50, 0x05, 0x4b, 0x46, 0x7f, 0xff, 0x0c, 0x10];

/** Yields what the part does to the line in each time slot, 1 being nothing, and is told what the line showed. */
type Slots<Result = void> = Generator<number, Result, number>;

function* receiveByte(): Slots<number> {
  let byte = 0;
  for (let index = 0; index < 8; index++) byte |= (yield 1) << index;
  return byte;
}

/** A valid id with that serial number. */
export function probeId(serial: number): string {
  return Buffer.from(withOneWireCrc([0x28, serial & 0xff, serial >> 8, 0x5e, 0x0b, 0, 0])).toString("hex");
}

/** A DS18B20 with a supply of its own, one time slot at a time. */
export class Ds18b20 {
  /** The first eight bytes of the scratchpad. */
  registers = POWER_ON_REGISTERS;
  readonly #romBits: number[];
  readonly #readCelsius: () => number;
  readonly #nowMs: () => number;
  #doneAtMs = Infinity;
  #slots: Slots | undefined;
  #level = 1;

  constructor(id: string, readCelsius: () => number, nowMs: () => number) {
    this.#romBits = [...Buffer.from(id, "hex")].flatMap(bitsOf);
    this.#readCelsius = readCelsius;
    this.#nowMs = nowMs;
  }

  /** What it does to the line in the coming slot. */
  get level(): number {
    return this.#level;
  }

  reset(): void {
    this.#slots = this.#transact();
    this.endSlot(1);
  }

  endSlot(line: number): void {
    this.#level = this.#slots?.next(line).value ?? 1;
  }

  powerCycle(): void {
    this.registers = POWER_ON_REGISTERS;
    this.#doneAtMs = Infinity;
    this.#slots = undefined;
    this.#level = 1;
  }

  /** The scratchpad as it goes on the wire. */
  scratchpad(): number[] {
    if (this.#nowMs() >= this.#doneAtMs) {
      const count = Math.round(16 * Math.min(127.9375, this.#readCelsius()));
      this.registers = [
        count & 0xff,
        (count >> 8) & 0xff,
        ...this.registers.slice(2, 6),
        0x10 - (count & 0x0f),
        0x10,
      ];
      this.#doneAtMs = Infinity;
    }
    return withOneWireCrc(this.registers);
  }

  *#transact(): Slots {
    const romCommand = yield* receiveByte();
    if (romCommand === 0xf0 || romCommand === 0x55) {
      for (const bit of this.#romBits) {
        if (romCommand === 0xf0) for (const level of [bit, 1 - bit]) yield level;
        if ((yield 1) !== bit) return;
      }
    }
    // Only Match ROM and Skip ROM lead on to a function.
    if (romCommand !== 0x55 && romCommand !== 0xcc) return;
    const command = yield* receiveByte();
    if (command === 0x44) this.#doneAtMs = this.#nowMs() + CONVERSION_MS;
    if (command === 0xbe) for (const bit of this.scratchpad().flatMap(bitsOf)) yield bit;
  }
}

/** A wire with a pull-up: it is low in a slot if the chip or any part holds it so. */
export function createWire(connected: () => readonly Ds18b20[]): Omit<OneWire, "close"> {
  return {
    reset() {
      for (const part of connected()) part.reset();
      return connected().length > 0;
    },
    exchange(bits, count) {
      const parts = connected();
      let seen = 0;
      for (let index = 0; index < count; index++) {
        const line = parts.reduce((level, part) => level & part.level, (bits >> index) & 1);
        for (const part of parts) part.endSlot(line);
        seen |= line << index;
      }
      return seen;
    },
  };
}
