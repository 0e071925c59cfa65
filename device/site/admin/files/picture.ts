import {
  formatOf,
  isAnimated,
  PHOTO_QUALITY,
  PHOTO_SIDE,
  SIGNATURE_BYTES,
  SMALL_PHOTO_BYTES,
  unshownMessage,
} from "../../../common/pictures/formats.ts";
import { withoutPosition } from "../../../common/pictures/position.ts";

/** The browser holds the file twice while it is searched. */
const MAX_SEARCHED_BYTES = 2 ** 28;

/** Undefined if this browser cannot write the format, as none can AVIF. */
async function scaled(photo: Blob, type: string): Promise<Blob | undefined> {
  // It comes upright, and a canvas writes no metadata.
  const image = await createImageBitmap(photo);
  const factor = Math.min(1, PHOTO_SIDE / Math.max(image.width, image.height));
  if (factor === 1 && photo.size <= SMALL_PHOTO_BYTES) return photo;
  const canvas = new OffscreenCanvas(Math.ceil(image.width * factor), Math.ceil(image.height * factor));
  const context = canvas.getContext("2d");
  if (!context) return photo;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  const result = await canvas.convertToBlob({ type, quality: PHOTO_QUALITY / 100 });
  if (result.type !== type) return undefined;
  return result.size < photo.size ? result : photo;
}

/** What goes to `path` for a chosen file, if anything, and the sentences that the owner should read. */
export async function prepareUpload(
  path: string,
  file: File,
): Promise<[content: Blob | undefined, note: string]> {
  const isPhoto = /^\/www\/photos\//i.test(path);
  const start = new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer());
  const format = formatOf(start);
  const unshown = unshownMessage(file.name, start);
  if (unshown && isPhoto) return [undefined, ` Left out: ${unshown}`];
  const note = unshown ? ` ${unshown}` : "";
  if (!format) return [file, note];
  if (file.size > MAX_SEARCHED_BYTES)
    return [file, `${note} ${file.name} is too large to search for a position.`];
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const stripped = await withoutPosition(bytes);
    const content = stripped ? new Blob([stripped]) : file;
    if (!isPhoto || format === "gif" || format === "video" || isAnimated(bytes)) return [content, note];
    const fitted = await scaled(content, `image/${format}`);
    return fitted ? [fitted, note] : [content, ` This browser cannot scale ${file.name}; chipsite push can.`];
  } catch (error) {
    return [undefined, ` Left out: ${file.name}. ${(error as Error).message}`];
  }
}
