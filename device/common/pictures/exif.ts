import { bytesOf, numberAt, placesOf } from "./bytes.ts";

const ENTRY_BYTES = 12;
/** No camera writes as many. It bounds the work on bytes that only look like a header. */
const MAX_ENTRIES = 512;
const ORIENTATION_TAG = 0x112;
const GPS_TAG = 0x8825;
/** Latitude and longitude, of the camera and of what it saw. */
const COORDINATE_TAGS = [2, 4, 20, 22];
/** By TIFF's number for a type. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];

interface Entry {
  readonly tag: number;
  readonly value: Uint8Array;
}

/** A TIFF structure, which is what EXIF is in every container. It starts at the first of `bytes`. */
class Tiff {
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  number(bytes: Uint8Array, start = 0, size = Math.min(4, bytes.length)): number {
    return numberAt(bytes, start, size, this.#bytes[0] === "I".charCodeAt(0));
  }

  directory(start = this.number(this.#bytes, 4)): { table: Uint8Array; entries: Entry[] } {
    const count = Math.min(this.number(this.#bytes, start, 2), MAX_ENTRIES);
    const entries = Array.from({ length: count }, (_, index) => this.#entry(start + 2 + index * ENTRY_BYTES));
    return { table: this.#bytes.subarray(start, start + 2 + count * ENTRY_BYTES), entries };
  }

  /** A number in the first directory. */
  find(tag: number): number | undefined {
    const entry = this.directory().entries.find((each) => each.tag === tag);
    return entry && this.number(entry.value);
  }

  #entry(at: number): Entry {
    const bytes = this.#bytes;
    const size = (TYPE_BYTES[this.number(bytes, at + 2, 2)] ?? 0) * this.number(bytes, at + 4);
    const start = size > 4 ? this.number(bytes, at + 8) : at + 8;
    return { tag: this.number(bytes, at, 2), value: bytes.subarray(start, start + size) };
  }
}

function* eachTiff(bytes: Uint8Array): Generator<Tiff, void> {
  for (const header of ["II*\0", "MM\0*"])
    for (const at of placesOf(bytes, header)) yield new Tiff(bytes.subarray(at));
}

/** The bytes of every GPS directory that holds a position, wherever it lies: a thumbnail has EXIF of its own. */
export function* findExifPositions(bytes: Uint8Array): Generator<Uint8Array, void> {
  for (const tiff of eachTiff(bytes)) {
    const start = tiff.find(GPS_TAG);
    if (!start) continue;
    const { table, entries } = tiff.directory(start);
    // A camera without a fix writes fractions of zero.
    const isSet = ({ value }: Entry): boolean => [0, 8, 16].some((at) => tiff.number(value, at, 4) > 0);
    if (entries.some((entry) => COORDINATE_TAGS.includes(entry.tag) && isSet(entry)))
      yield* [table, ...entries.map(({ value }) => value)];
  }
}

/** EXIF that says only which way up the picture is, or nothing if `exif` has it upright. */
export function orientationOnly(exif: Uint8Array): Uint8Array | undefined {
  const start = Math.min(...["II*\0", "MM\0*"].flatMap((header) => [...placesOf(exif, header)]));
  const orientation = new Tiff(exif.subarray(start)).find(ORIENTATION_TAG) ?? 1;
  if (orientation < 2 || orientation > 8) return undefined;
  const entry = `\x01\x12\0\x03\0\0\0\x01\0${String.fromCharCode(orientation)}\0\0`;
  return bytesOf(`MM\0*\0\0\0\x08\0\x01${entry}\0\0\0\0`);
}
