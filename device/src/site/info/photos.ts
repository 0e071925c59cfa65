import { decodeLines } from "../../../common/config/text-file.ts";
import type { Core } from "../../base/core.ts";
import { withoutSecrets } from "../../base/secrets/secret-files.ts";
import { listNames, readSmallFile } from "../../base/storage/files.ts";
import type { Work } from "../../base/work.ts";
import type { ReadableVolume } from "../../board.ts";
import { WWW_FOLDER } from "../files/www.ts";

const PHOTOS_FOLDER = `${WWW_FOLDER}/photos`;
const SHOWN_BY_BROWSERS = /\.(jpe?g|jfif|a?png|gif|webp|avif|svg|bmp|ico)$/i;
const MAX_PHOTOS = 50;
const MAX_CAPTION_FILE_BYTES = 512;

/** The first image by name after `previous`, or empty. Scanning again for each holds no list in memory. */
function* nextPhoto(volume: ReadableVolume, previous: string): Work<string> {
  const after = previous.toLowerCase();
  let next = "";
  for (const fileName of listNames(volume, PHOTOS_FOLDER)) {
    const name = fileName.replace(/\.gz$/i, "");
    const key = name.toLowerCase();
    const isImage = SHOWN_BY_BROWSERS.test(name) && !/^[. ]|\.(hei[cf]|tiff?|jxl)$/i.test(name);
    if (isImage && key > after && (!next || key < next.toLowerCase())) next = name;
    yield "";
  }
  return next;
}

/** The first line of the `.txt` beside the image, or else its name without a number in front. */
function captionOf(volume: ReadableVolume, name: string): string {
  const stem = name.slice(0, name.lastIndexOf("."));
  const path = `${PHOTOS_FOLDER}/${stem}.txt`;
  const info = volume.stat(path);
  if (info && !info.isDirectory && info.size <= MAX_CAPTION_FILE_BYTES) {
    const [line = ""] = decodeLines(readSmallFile(volume, path, info.size) ?? new Uint8Array(0));
    return line.trim();
  }
  return stem.replace(/^\d{1,3}[-_ ]+(?=\D)/, "").replace(/[-_]+/g, " ");
}

/** `/photos.json`: the card's images. */
export function* photoPieces(core: Pick<Core, "config" | "storage">): Generator<string, void> {
  const { storage } = core;
  let name = storage.available ? yield* nextPhoto(storage.volume, "") : "";
  const volume = withoutSecrets(core);
  yield "[";
  for (let count = 0; name && count < MAX_PHOTOS; count++) {
    const photo = { url: `/photos/${encodeURIComponent(name)}`, caption: captionOf(volume, name) };
    yield (count > 0 ? "," : "") + JSON.stringify(photo);
    name = yield* nextPhoto(volume, name);
  }
  yield "]";
}
