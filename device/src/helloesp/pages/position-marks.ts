import { placesOf } from "../../../common/pictures/bytes.ts";

/** No mark is longer, so pieces that overlap by this much split none. */
export const MARK_BYTES = 16;

/** EXIF's GPS tag in both byte orders and types, XMP's and videos' tags, and metadata that is packed or in base64. */
const MARKS =
  "\x88%\0\x04\0\0|\x88%\0\r\0\0|%\x88\x04\0\x01\0|%\x88\r\0\x01\0|atitude|GPSCoord|\xa9xyz|ISO6709|loci\0|Raw profile|xmp\0\x01|/9j/4";

/** Errs on the side of yes: the chip has no room for the code that reads a position, or removes it. */
export function mayTellPosition(piece: Uint8Array): boolean {
  return MARKS.split("|").some((mark) => !placesOf(piece, mark).next().done);
}
