/** The remainder by x⁸ + x⁵ + x⁴ + 1, worked as a long division. `initial` is laid over the first byte. */
export function crc8(bytes: readonly number[], initial: number): number {
  const bits = [...bytes, 0].flatMap((byte, index) => bitsOf(index ? byte : byte ^ initial).reverse());
  return bits.reduce((remainder, bit) => ((remainder << 1) | bit) ^ (remainder & 0x80 ? 0x131 : 0), 0);
}

/** Lowest first. */
export function bitsOf(byte: number): number[] {
  return Array.from({ length: 8 }, (_, index) => (byte >> index) & 1);
}

function mirror(byte: number): number {
  return bitsOf(byte).reduce((mirrored, bit) => (mirrored << 1) | bit, 0);
}

/** The bytes and their checksum as 1-Wire has it, lowest bit first. */
export function withOneWireCrc(bytes: readonly number[]): number[] {
  return [...bytes, mirror(crc8(bytes.map(mirror), 0))];
}

/** Sensirion's answers: each word is followed by its checksum. */
export function sensirionWords(...words: readonly number[]): number[] {
  return words.flatMap((word) => [word >> 8, word & 0xff, crc8([word >> 8, word & 0xff], 0xff)]);
}
