import type { ReadableFile } from "../../board.ts";

export const PIECE_BYTES = 512;
/** Short, since unpacking is slow and a file's first bytes often show what it is. */
const FIRST_PIECE_BYTES = 32;
/** Deflate may look back 32 KB, which the heap cannot spare. */
const WINDOW_BYTES = 4096;
const MAX_CODE_BITS = 15;
const END_OF_BLOCK = 256;
/** The order in which a block gives the lengths of its first code, as letters from `a`. */
const LENGTH_ORDER = "qrsaihjgkflemdncobp";

/** A Huffman code: how many symbols have each length, and from index 16 on the symbols, shortest first. */
function makeCode(lengths: Uint8Array): Uint16Array {
  const code = new Uint16Array(MAX_CODE_BITS + 1 + lengths.length);
  const next = new Uint16Array(MAX_CODE_BITS + 2).fill(MAX_CODE_BITS + 1);
  for (let symbol = 0; symbol < lengths.length; symbol++) (code[lengths[symbol] as number] as number)++;
  for (let bits = 1; bits <= MAX_CODE_BITS; bits++) next[bits + 1] = (next[bits] ?? 0) + (code[bits] ?? 0);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const bits = lengths[symbol];
    if (bits) code[(next[bits] as number)++] = symbol;
  }
  return code;
}

/**
 * Unpacks the deflate stream at `position` (RFC 1951), well enough to search it: a repeat from beyond the
 * window comes out as other text. A piece is valid until the next. Damaged data ends it with a `RangeError`.
 */
export function* inflate(file: ReadableFile, position: number): Generator<Uint8Array, void> {
  const input = new Uint8Array(64);
  // Most files are known by their first piece, and never need the whole window.
  let window = new Uint8Array(FIRST_PIECE_BYTES);
  let [offset, filled, held, heldBits, size, given] = [0, 0, 0, 0, 0, 0];

  function take(count: number): number {
    for (; heldBits < count; heldBits += 8) {
      if (offset === filled) {
        position += filled;
        filled = file.read(input, position);
        offset = 0;
        if (filled === 0) throw new RangeError();
      }
      held |= (input[offset++] as number) << heldBits;
    }
    const value = held & ((1 << count) - 1);
    held >>= count;
    heldBits -= count;
    return value;
  }

  function decode(code: Uint16Array): number {
    for (let bits = 1, rank = 0, index = MAX_CODE_BITS + 1; bits <= MAX_CODE_BITS; bits++) {
      const count = code[bits] as number;
      rank = rank * 2 + take(1);
      if (rank < count) return code[index + rank] as number;
      index += count;
      rank -= count;
    }
    throw new RangeError();
  }

  /** A length or a distance, whose symbols each stand for a range that doubles every `1 << shift` of them. */
  function widen(symbol: number, shift: number): number {
    const extraBits = (symbol >> shift) - 1;
    return extraBits < 1 ? symbol : ((symbol - (extraBits << shift)) << extraBits) + take(extraBits);
  }

  function readLengths(count: number): Uint8Array {
    const lengths = new Uint8Array(count);
    const first = new Uint8Array(LENGTH_ORDER.length);
    for (let at = 0, end = take(4) + 4; at < end; at++) first[LENGTH_ORDER.charCodeAt(at) - 97] = take(3);
    const code = makeCode(first);
    for (let at = 0; at < count; ) {
      const symbol = decode(code);
      if (symbol < 16) lengths[at++] = symbol;
      else {
        const run = symbol === 18 ? 11 + take(7) : 3 + take(symbol - 14);
        if (symbol === 16) lengths.fill(lengths[at - 1] ?? 0, at, at + run);
        at += run;
      }
    }
    return lengths;
  }

  function nextPiece(): Uint8Array {
    const start = given % WINDOW_BYTES;
    const piece = window.subarray(start, start + size - given);
    given = size;
    return piece;
  }

  for (let isLast = 0; !isLast; ) {
    isLast = take(1);
    const type = take(2);
    if (type === 3) throw new RangeError();
    if (type === 0) take(heldBits);
    // What is left of a stored block, whose length comes with its complement, or of a repeat.
    let left = type === 0 ? take(16) & ~take(16) : 0;
    let distance = 0;
    const split = type === 2 ? take(5) + 257 : 288;
    const lengths =
      type === 2
        ? readLengths(split + take(5) + 1)
        : new Uint8Array(318).fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);
    const symbols = makeCode(lengths.subarray(0, split));
    const distances = makeCode(lengths.subarray(split));
    while (left > 0 || type !== 0) {
      let byte: number;
      if (left > 0) {
        left--;
        byte = type === 0 ? take(8) : (window[(size - distance) & (WINDOW_BYTES - 1)] as number);
      } else byte = decode(symbols);
      if (byte === END_OF_BLOCK) break;
      if (byte > END_OF_BLOCK) {
        left = byte === 285 ? 258 : widen(byte - 257, 2) + 3;
        distance = widen(decode(distances), 1) + 1;
        continue;
      }
      if (size === FIRST_PIECE_BYTES) {
        const first = window;
        window = new Uint8Array(WINDOW_BYTES);
        window.set(first);
      }
      window[size++ % WINDOW_BYTES] = byte;
      if (size === FIRST_PIECE_BYTES || size % PIECE_BYTES === 0) yield nextPiece();
    }
  }
  yield nextPiece();
}
