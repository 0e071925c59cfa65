import { bytesOf, numberAt, placesOf, textAt } from "./bytes.ts";
import { findExifPositions } from "./exif.ts";
import { type Format, formatOf, UnusablePicture } from "./formats.ts";
import { bareJpeg } from "./jpeg.ts";
import { barePng, readPngTexts } from "./png.ts";
import { bareWebp } from "./webp.ts";

// Image libraries can drop metadata only by compressing the pixels again, and this runs in the panel too.

const SPACE = 0x20;
const XMP_END = "</rdf:RDF>";
const MAX_XMP_BYTES = 2 ** 24;
/** An attribute or an element, in any maker's namespace. */
const XMP_COORDINATE =
  /:\w{0,24}(latitude|longitude|GPSCoordinates)(\s*=\s*["']|(\s[^<>]{0,200})?>)\s*[-+\d]/i;
const ISO_6709 = /^[+-]\d{2,6}(\.\d+)?[+-]\d{3,7}[^/]{0,40}\//;
/** A JPEG's EXIF lies in its first 64 KiB. */
const BASE64_EXIF_LENGTH = 100_000;

const REBUILDERS: Partial<Record<Format, (bytes: Uint8Array) => Uint8Array<ArrayBuffer>>> = {
  jpeg: bareJpeg,
  png: barePng,
  webp: bareWebp,
};

/** Part of a file, and the byte that can overwrite it without harm. */
type Finding = readonly [part: Uint8Array, blank: number];

/** XMP holds its thumbnails in base64, as SVG does its pictures. */
function hasEncodedPosition(bytes: Uint8Array): boolean {
  for (const at of placesOf(bytes, "/9j/4")) {
    const text = textAt(bytes, at, BASE64_EXIF_LENGTH).replace(/&#x?\w{1,3};|\s/g, "");
    const digits = /^[A-Za-z\d+/]*/.exec(text)?.[0] ?? "";
    const jpeg = bytesOf(atob(digits.slice(0, digits.length - (digits.length % 4))));
    if (!findExifPositions(jpeg).next().done) return true;
  }
  return false;
}

function* findInXmp(bytes: Uint8Array): Generator<Finding, void> {
  let searched = 0;
  for (const start of placesOf(bytes, "<rdf:RDF")) {
    if (start < searched) continue;
    const rest = bytes.subarray(start, start + MAX_XMP_BYTES);
    const end = placesOf(rest, XMP_END).next().value;
    const packet = rest.subarray(0, end && end + XMP_END.length);
    searched = start + packet.length;
    if (XMP_COORDINATE.test(new TextDecoder().decode(packet)) || hasEncodedPosition(packet))
      // Without its end, nothing is known to be safe to overwrite.
      yield [end ? packet : packet.subarray(0, 0), SPACE];
  }
}

/** The tags of Android, Apple and 3GPP. A motion photo has such a video after its image. */
function* findInVideo(bytes: Uint8Array): Generator<Finding, void> {
  for (const [tag, textOffset] of [
    ["\xa9xyz", 8],
    ["data\0\0\0\x01", 12],
  ] as const) {
    for (const at of placesOf(bytes, tag)) {
      const length = ISO_6709.exec(textAt(bytes, at + textOffset, 80))?.[0].length;
      if (length) yield [bytes.subarray(at + textOffset, at + textOffset + length), SPACE];
    }
  }
  for (const at of placesOf(bytes, "loci\0\0\0\0")) {
    const size = numberAt(bytes, at - 4, 4);
    const content = bytes.subarray(at + 8, at - 4 + size);
    if (size < 1024 && content.some(Boolean)) yield [content, 0];
  }
}

function* findPositions(bytes: Uint8Array): Generator<Finding, void> {
  for (const part of findExifPositions(bytes)) yield [part, 0];
  yield* findInXmp(bytes);
  yield* findInVideo(bytes);
}

/** Whether any file, or part of one, has coordinates in its metadata or in that of a picture inside it. */
export async function tellsPosition(bytes: Uint8Array): Promise<boolean> {
  if (!findPositions(bytes).next().done || hasEncodedPosition(bytes)) return true;
  if (formatOf(bytes) !== "png") return false;
  for await (const [key, content] of readPngTexts(bytes)) {
    if (/GPS\w*(Lat|Long)itude$/.test(key) || !findPositions(content).next().done) return true;
  }
  return false;
}

/** For formats whose parts name each other's offsets, so that nothing may move. */
function overwritePositions(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes);
  for (const [part, blank] of [...findPositions(copy)]) part.fill(blank);
  return copy;
}

/**
 * A picture or a video without its position, and with the same pixels and orientation. Gives undefined if there
 * is nothing to remove, and throws if a position would stay.
 */
export async function withoutPosition(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const format = formatOf(bytes);
  if (!format || !(await tellsPosition(bytes))) return undefined;
  // A maker's notes may repeat the position in a form of their own, so all goes where the format allows it.
  const stripped = (REBUILDERS[format] ?? overwritePositions)(bytes);
  if (await tellsPosition(stripped))
    throw new UnusablePicture("Its position cannot be removed. Export it again.");
  return stripped;
}
