import { createHash } from "node:crypto";

/** The layout of an ESP-IDF application image. */
export const IMAGE = Object.freeze({
  magic: 0xe9,
  segmentCountAt: 1,
  chipIdAt: 12,
  hasHashAt: 23,
  headerBytes: 24,
  segmentHeaderBytes: 8,
  checksumSeed: 0xef,
  alignment: 16,
  hashBytes: 32,
});
const MAX_SEGMENTS = 16;

/** Why the bootloader would refuse an image, if it would. */
export function findImageFault(image: Buffer, chipId: number): string | undefined {
  if (image.length < IMAGE.headerBytes || image[0] !== IMAGE.magic) return "not a firmware image";
  if (image.readUInt16LE(IMAGE.chipIdAt) !== chipId) return "built for another chip";
  const segmentCount = image.readUInt8(IMAGE.segmentCountAt);
  if (segmentCount === 0 || segmentCount > MAX_SEGMENTS) return "not a firmware image";

  let offset: number = IMAGE.headerBytes;
  let checksum: number = IMAGE.checksumSeed;
  for (let segment = 0; segment < segmentCount; segment++) {
    const start = offset + IMAGE.segmentHeaderBytes;
    if (start > image.length) return "cut short";
    offset = start + image.readUInt32LE(start - 4);
    for (const byte of image.subarray(start, offset)) checksum ^= byte;
  }

  const end = Math.ceil((offset + 1) / IMAGE.alignment) * IMAGE.alignment;
  const hasHash = image[IMAGE.hasHashAt] === 1;
  if (image.length < end + (hasHash ? IMAGE.hashBytes : 0)) return "cut short";
  if (image[end - 1] !== checksum) return "wrong checksum";
  const hash = createHash("sha256").update(image.subarray(0, end)).digest();
  return !hasHash || hash.equals(image.subarray(end, end + IMAGE.hashBytes)) ? undefined : "wrong hash";
}
