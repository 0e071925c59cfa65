import type { OneWire } from "../board.ts";

// A part's id is its eight ROM bytes in hexadecimal, in the order of the wire: its family first, its checksum last.
// Each generator yields 0 after at most 8 ms on the wire, which can rest for as long as it likes.

const SEARCH_ROM = 0xf0;
const MATCH_ROM = 0x55;
const SKIP_ROM = 0xcc;
const ROM_BYTES = 8;
/** Ends a search that noise leads on and on. */
const MAX_PARTS = 16;

/** Whether the bytes end in their CRC-8 by x⁸ + x⁵ + x⁴ + 1, lowest bit first. */
export function endsInChecksum(bytes: Uint8Array): boolean {
  let crc = 0;
  for (let index = 0; index < bytes.length; index++) {
    crc ^= bytes[index] ?? 0;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0x8c : 0);
  }
  return crc === 0;
}

export function romOf(id: string): Uint8Array {
  return new Uint8Array(ROM_BYTES).map((_, index) => Number.parseInt(id.slice(2 * index, 2 * index + 2), 16));
}

/** Gives a command to the part with that id, or to all. False if the bus is empty. */
export function commandParts(wire: OneWire, command: number, id?: string): boolean {
  if (!wire.reset()) return false;
  for (const byte of id ? [MATCH_ROM, ...romOf(id), command] : [SKIP_ROM, command]) wire.exchange(byte, 8);
  return true;
}

/** The ids of the parts on the bus, or undefined if the search was disturbed. */
export function* findParts(wire: OneWire): Generator<number, string[] | undefined, void> {
  const ids: string[] = [];
  const rom = new Uint8Array(ROM_BYTES);
  // Where ids differ, a pass follows the 0. The next pass goes the same way up to the last such fork, and takes the 1.
  let turnAt = -1;
  do {
    yield 0;
    if (!wire.reset()) return undefined;
    wire.exchange(SEARCH_ROM, 8);
    let lastFork = -1;
    for (let index = 0; index < 8 * ROM_BYTES; index++) {
      if (index === 28) yield 0;
      // Each part that is still in the running sends its bit, then the opposite. A 0 wins.
      const pair = wire.exchange(0b11, 2);
      if (pair === 0b11) return undefined;
      const byte = rom[index >> 3] ?? 0;
      const before = (byte >> (index & 7)) & 1;
      const bit = pair ? pair & 1 : index < turnAt ? before : Number(index === turnAt);
      if (!pair && !bit) lastFork = index;
      rom[index >> 3] = byte ^ ((before ^ bit) << (index & 7));
      wire.exchange(bit, 1);
    }
    if (!endsInChecksum(rom)) return undefined;
    ids.push(rom.reduce((id, byte) => id + byte.toString(16).padStart(2, "0"), ""));
    turnAt = lastFork;
  } while (turnAt >= 0 && ids.length < MAX_PARTS);
  yield 0;
  return ids;
}
