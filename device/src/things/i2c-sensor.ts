import type { I2cDevice } from "../board.ts";
import type { Entry } from "./file/entry.ts";
import { Sensor } from "./sensor.ts";

const CRC_POLYNOMIAL = 0x131;

/** Whether each `groupBytes` of the answer end in their CRC-8 by x⁸ + x⁵ + x⁴ + 1, highest bit first. */
function isIntact(answer: Uint8Array, groupBytes: number, initial: number): boolean {
  let crc = initial;
  for (let index = 0; index < answer.length; index++) {
    crc ^= answer[index] ?? 0;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
    if ((index + 1) % groupBytes) continue;
    if (crc) return false;
    crc = initial;
  }
  return true;
}

/** A sensor that takes commands at one of its class's `addresses`. */
export abstract class I2cSensor extends Sensor {
  declare static readonly addresses: readonly number[];
  readonly #device: I2cDevice;

  constructor(entry: Entry) {
    super(entry);
    this.#device = entry.i2c(new.target.addresses);
  }

  override close(): void {
    this.#device.close();
  }

  /** False if the part does not acknowledge. */
  protected send(...bytes: number[]): boolean {
    return this.#device.write(Uint8Array.from(bytes));
  }

  /** The part's answer, or why there is none. With `groupBytes`, every group of that many ends in a checksum. */
  protected receive(
    count: number,
    groupBytes = 0,
    initialCrc = 0xff,
  ): DataView | "does not answer" | "gives bad checksums" {
    const answer = new Uint8Array(count);
    if (!this.#device.read(answer)) return "does not answer";
    return groupBytes && !isIntact(answer, groupBytes, initialCrc)
      ? "gives bad checksums"
      : new DataView(answer.buffer);
  }
}
