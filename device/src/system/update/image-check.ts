import { toHex } from "#shared/text";
import type { BoardSpec } from "../../../common/boards.ts";
import { HttpError } from "../../../common/errors.ts";
import type { Crypto, Hash } from "../../board.ts";

// ESP-IDF's application image (esp_app_format.h): a header, segments that each start with their length,
// padding whose last byte is a checksum, and the SHA-256 of all that.
const MAGIC = 0xe9;
const SEGMENT_COUNT_AT = 1;
const CHIP_ID_AT = 12;
const HAS_DIGEST_AT = 23;
const HEADER_BYTES = 24;
const SEGMENT_HEADER_BYTES = 8;
const MAX_SEGMENTS = 16;
const ALIGNMENT = 16;
const DIGEST_BYTES = 32;

/** An application's first segment starts with this word. A bootloader's does not. */
const APPLICATION_MAGIC = 0xabcd5432;

/** Enough of an image to tell what it is for. */
export const OPENING_BYTES = HEADER_BYTES + SEGMENT_HEADER_BYTES + 4;

const CHIP_NAMES: Readonly<Record<number, string>> = Object.freeze({
  0: "ESP32",
  2: "ESP32-S2",
  5: "ESP32-C3",
  9: "ESP32-S3",
  12: "ESP32-C2",
  13: "ESP32-C6",
  16: "ESP32-H2",
  18: "ESP32-P4",
  23: "ESP32-C5",
});

export function badImage(reason: string): HttpError {
  return new HttpError(422, `The image was refused: ${reason}.`);
}

/** Throws unless these first `OPENING_BYTES` are those of an application for this chip. */
export function checkOpening(opening: Uint8Array, { chipFamily, imageChipId }: BoardSpec): void {
  const view = new DataView(opening.buffer, opening.byteOffset, OPENING_BYTES);
  const segmentCount = view.getUint8(SEGMENT_COUNT_AT);
  if (opening[0] !== MAGIC || segmentCount === 0 || segmentCount > MAX_SEGMENTS) {
    throw badImage("it is not an ESP32 application; a merged image is for flashing over USB only");
  }
  const chipId = view.getUint16(CHIP_ID_AT, true);
  if (chipId !== imageChipId) {
    throw badImage(
      `it is built for another chip (${CHIP_NAMES[chipId] ?? `id ${chipId}`}), not the ${chipFamily}`,
    );
  }
  if (view.getUint32(OPENING_BYTES - 4, true) !== APPLICATION_MAGIC) {
    throw badImage("it is a bootloader or a merged image, not an application");
  }
  if (opening[HAS_DIGEST_AT] !== 1) throw badImage("it was built without a SHA-256 at its end");
}

/** Follows an image's segments as it streams by, to find its digest and compare it. */
export class DigestCheck {
  readonly #hash: Hash;
  /** The field being read: the header, then each segment's header, then the digest. */
  #field = new Uint8Array(HEADER_BYTES);
  #fieldStart = 0;
  #position = 0;
  #segmentsLeft = 0;
  #isComplete = false;

  constructor(crypto: Crypto) {
    this.#hash = crypto.createHash("sha256");
  }

  /** What follows the digest, such as a signature, is not looked at. */
  feed(piece: Uint8Array): void {
    for (let at = 0; at < piece.length && !this.#isComplete; ) {
      const offset = this.#position - this.#fieldStart;
      const part = piece.subarray(at, at + (offset < 0 ? -offset : this.#field.length - offset));
      if (offset >= 0) this.#field.set(part, offset);
      if (offset < 0 || this.#field.length !== DIGEST_BYTES) this.#hash.update(part);
      at += part.length;
      this.#position += part.length;
      if (offset + part.length === this.#field.length) this.#endField();
    }
  }

  /** Throws unless the image was whole and its digest is right. */
  finish(): void {
    if (!this.#isComplete) throw badImage(`it is cut short after ${this.#position} bytes`);
    if (toHex(this.#hash.digest()) !== toHex(this.#field)) {
      throw badImage("it is damaged, as it does not match the SHA-256 at its end");
    }
  }

  #endField(): void {
    const field = this.#field;
    this.#isComplete = field.length === DIGEST_BYTES;
    if (this.#isComplete) return;
    const isHeader = field.length === HEADER_BYTES;
    this.#segmentsLeft = isHeader ? (field[SEGMENT_COUNT_AT] ?? 0) : this.#segmentsLeft - 1;
    const end = this.#position + (isHeader ? 0 : new DataView(field.buffer).getUint32(4, true));
    const isLast = this.#segmentsLeft === 0;
    this.#fieldStart = isLast ? Math.ceil((end + 1) / ALIGNMENT) * ALIGNMENT : end;
    this.#field = new Uint8Array(isLast ? DIGEST_BYTES : SEGMENT_HEADER_BYTES);
  }
}
