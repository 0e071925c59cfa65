import { bytesOf, joinBytes, numberAt, textAt, uint32 } from "./bytes.ts";
import { orientationOnly } from "./exif.ts";

const HEADER_BYTES = 12;
/** The chunks that affect how the pixels look, or move. */
const NEEDED = /VP8[ LX]|ALPH|ANIM|ANMF|ICCP/;
const FLAGS_AT = 20;
const HAS_XMP = 4;
const HAS_EXIF = 8;

/** The same pixels, colours and orientation, with no other metadata and nothing after the image. */
export function bareWebp(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const parts = [bytes.subarray(0, HEADER_BYTES)];
  const end = Math.min(bytes.length, 8 + numberAt(bytes, 4, 4, true));
  let exif: Uint8Array | undefined;
  for (let at = HEADER_BYTES; at < end; ) {
    const type = textAt(bytes, at, 4);
    const size = numberAt(bytes, at + 4, 4, true);
    const chunk = bytes.subarray(at, at + 8 + size + (size % 2));
    if (NEEDED.test(type)) parts.push(chunk);
    if (type === "EXIF") exif ??= orientationOnly(chunk);
    at += chunk.length;
  }
  if (exif) parts.push(bytesOf("EXIF"), uint32(exif.length, true), exif);
  const bare = joinBytes(parts);
  bare.set(uint32(bare.length - 8, true), 4);
  if (textAt(bare, HEADER_BYTES, 4) === "VP8X")
    bare[FLAGS_AT] = ((bare[FLAGS_AT] ?? 0) & ~(HAS_XMP | HAS_EXIF)) | (exif ? HAS_EXIF : 0);
  return bare;
}
