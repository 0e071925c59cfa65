import { textAt } from "./bytes.ts";

export type Format = "jpeg" | "png" | "webp" | "gif" | "avif" | "heic" | "tiff" | "video";

/** Enough of a file's start to tell its format. */
export const SIGNATURE_BYTES = 32;

/** The longer side of a photo on the page, in pixels. */
export const PHOTO_SIDE = 1600;
export const PHOTO_QUALITY = 80;
/** A photo that fits and has no more bytes than this is not worth a second compression. */
export const SMALL_PHOTO_BYTES = 400_000;

/** Its message says why the picture cannot be published. */
export class UnusablePicture extends Error {}

const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  ["jpeg", /^\xff\xd8\xff/],
  ["png", /^\x89PNG/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["gif", /^GIF8[79]a/],
  ["avif", /^\0\0..ftyp.*avi[fs]/s],
  ["heic", /^\0\0..ftyp(hei|hev|mif|msf)/s],
  ["video", /^\0\0..ftyp/s],
  // Most cameras' raw files are TIFF too.
  ["tiff", /^(II\*\0|MM\0\*)/],
];
const UNSHOWN_ENDING = /\.(hei[cf]|hif|tiff?|dng|cr[23]|nef|arw|orf|raf|rw2|jxl|psd)$/i;

/** By content, since a HEIC that was merely renamed to `.jpg` is common. */
export function formatOf(bytes: Uint8Array): Format | undefined {
  const start = textAt(bytes, 0, SIGNATURE_BYTES);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** Enough of a PNG's or WebP's start to tell whether it moves. */
const ANIMATION_BYTES = 4096;

/** Scaling would keep only the first frame of such a picture. */
export function isAnimated(bytes: Uint8Array): boolean {
  return /^(\x89PNG.*acTL|RIFF.*ANIM)/s.test(textAt(bytes, 0, ANIMATION_BYTES));
}

/** A sentence for a picture that most browsers cannot show. */
export function unshownMessage(name: string, bytes: Uint8Array): string | undefined {
  const format = formatOf(bytes);
  const ending =
    format && format !== "video" && format !== "tiff" ? undefined : UNSHOWN_ENDING.exec(name)?.[1];
  const kind = ending ?? (format === "heic" || format === "tiff" ? format : undefined);
  return (
    kind && `${name} is in ${kind.toUpperCase()} format, which most browsers cannot show. Export it as JPEG.`
  );
}
