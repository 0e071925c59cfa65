import { clampPercent } from "../api.ts";

// The floating-point formulas of the BME280 datasheet. `words` is the calibration as the part stores it:
// the 26 bytes from 0x88, then the 7 from 0xE1.

export const FIRST_BLOCK_BYTES = 26;
export const SECOND_BLOCK_BYTES = 7;

/** The datasheet's `t_fine`, which the other two formulas need: 5,120 to a degree Celsius. */
export function fineTemperature(words: DataView, raw: number): number {
  const offset = raw / 131_072 - words.getUint16(0, true) / 8192;
  return offset * (8 * words.getInt16(2, true) + offset * words.getInt16(4, true));
}

function pressureWord(words: DataView, number: number): number {
  return words.getInt16(4 + 2 * number, true);
}

export function pressurePa(words: DataView, raw: number, fine: number): number {
  const t = fine / 2 - 64_000;
  const offset =
    ((t * t * pressureWord(words, 6)) / 32_768 + t * pressureWord(words, 5) * 2) / 4 +
    pressureWord(words, 4) * 65_536;
  const drift = ((pressureWord(words, 3) * t * t) / 524_288 + pressureWord(words, 2) * t) / 524_288;
  const p = ((1_048_576 - raw - offset / 4096) * 6250) / ((1 + drift / 32_768) * words.getUint16(6, true));
  const curve = (pressureWord(words, 9) * p * p) / 2_147_483_648 + (pressureWord(words, 8) * p) / 32_768;
  return p + (curve + pressureWord(words, 7)) / 16;
}

export function humidityPercent(words: DataView, raw: number, fine: number): number {
  // Words 4 and 5 are twelve bits each, signed, and share the byte between them.
  const h4 = (words.getInt8(29) << 4) | (words.getUint8(30) & 15);
  const h5 = (words.getInt8(31) << 4) | (words.getUint8(30) >> 4);
  const t = fine - 76_800;
  const drift = 1 + (words.getInt8(32) / 67_108_864) * t * (1 + (words.getUint8(28) / 67_108_864) * t);
  const h = (raw - (h4 * 64 + (h5 / 16_384) * t)) * (words.getInt16(26, true) / 65_536) * drift;
  return clampPercent(h * (1 - (words.getUint8(25) * h) / 524_288));
}
