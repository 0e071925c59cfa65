import { bytesOf, joinBytes, numberAt, textAt, uint32 } from "./bytes.ts";
import { orientationOnly } from "./exif.ts";

const MARK = 0xff;
const END = 0xd9;
const SCAN = 0xda;
const COMMENT = 0xfe;
const EXIF_START = "Exif\0\0";
/** The application segments that affect how the pixels look. */
const NEEDED = /^(\xe0..JFIF\0|\xe2..ICC_PROFILE|\xee..Adobe)/s;

/** The next marker that opens a segment or ends the image. Stuffed bytes, padding and restarts do neither. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(MARK, from); at >= 0; at = bytes.indexOf(MARK, at + 1)) {
    const code = bytes[at + 1] ?? 0;
    if (code >= 0xc0 && code !== MARK && (code < 0xd0 || code > 0xd8)) return at;
  }
  return bytes.length;
}

/** The same pixels, colours and orientation, with no other metadata and nothing after the image. */
export function bareJpeg(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const parts = [bytes.subarray(0, 2)];
  let hasExif = false;
  let at = nextMarker(bytes, 2);
  while (at < bytes.length && bytes[at + 1] !== END) {
    const code = bytes[at + 1] ?? 0;
    const end = at + 2 + numberAt(bytes, at + 2, 2);
    const next = nextMarker(bytes, end);
    const segment = bytes.subarray(at, code === SCAN ? next : end);
    const isMetadata = code >> 4 === 0xe || code === COMMENT;
    if (!isMetadata || NEEDED.test(textAt(segment, 1, 16))) parts.push(segment);
    else if (!hasExif && textAt(segment, 4, EXIF_START.length) === EXIF_START) {
      hasExif = true;
      const exif = orientationOnly(segment);
      if (exif)
        parts.push(uint32(0xffe10000 + 2 + EXIF_START.length + exif.length), bytesOf(EXIF_START), exif);
    }
    at = next;
  }
  return joinBytes([...parts, Uint8Array.of(MARK, END)]);
}
