import {
  formatOf,
  isAnimated,
  PHOTO_QUALITY,
  PHOTO_SIDE,
  SMALL_PHOTO_BYTES,
  UnusablePicture,
} from "../../device/common/pictures/formats.ts";
import { withoutPosition } from "../../device/common/pictures/position.ts";

const ENCODINGS = {
  jpeg: { quality: PHOTO_QUALITY, progressive: true },
  webp: { quality: PHOTO_QUALITY },
  avif: { effort: 2 },
  png: { adaptiveFiltering: true },
} as const;

function isScalable(format: string | undefined): format is keyof typeof ENCODINGS {
  return format !== undefined && format in ENCODINGS;
}

function refuse({ message }: Error): never {
  throw new UnusablePicture(`It cannot be read as a picture (${message.split("\n")[0]}).`);
}

/** A photo that fits the page, in the same format and without a position. Undefined if it is that already. */
export async function scalePhoto(bytes: Uint8Array): Promise<Uint8Array | undefined> {
  const format = formatOf(bytes);
  const stripped = await withoutPosition(bytes);
  if (!isScalable(format)) return stripped;
  // Loaded late: a run that finds every photo in the cache does without it.
  const { default: sharp } = await import("sharp");
  // Phones write files with small flaws, which browsers show all the same.
  const image = sharp(bytes, { failOn: "truncated" });
  const { width, height, pages = 1 } = await image.metadata().catch(refuse);
  const { length } = stripped ?? bytes;
  const isSmall = Math.max(width, height) <= PHOTO_SIDE && length <= SMALL_PHOTO_BYTES;
  if (isSmall || pages > 1 || isAnimated(bytes)) return stripped;
  const scaled = await image
    .autoOrient()
    .resize(PHOTO_SIDE, PHOTO_SIDE, { fit: "inside", withoutEnlargement: true })
    .toFormat(format, ENCODINGS[format])
    .toBuffer()
    .catch(refuse);
  return scaled.length < length ? scaled : stripped;
}
