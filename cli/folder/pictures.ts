import { existsSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { formatOf, UnusablePicture, unshownMessage } from "../../device/common/pictures/formats.ts";
import { withoutPosition } from "../../device/common/pictures/position.ts";
import { PictureCache } from "./picture-cache.ts";
import { scalePhoto } from "./scale-photo.ts";
import type { SiteDraft } from "./site-draft.ts";
import type { SiteFolder } from "./site-folder.ts";

/** The card's paths for what `photos/` holds. A generator's own `/photos` is there too, and is not scaled. */
function listPhotos(folder: SiteFolder): Set<string> {
  const photos = join(folder.path, "photos");
  const names = existsSync(photos) ? readdirSync(photos, { recursive: true, encoding: "utf8" }) : [];
  return new Set(names.map((name) => `/www/photos/${name.replaceAll(sep, "/").normalize()}`));
}

/** Takes the position out of every picture, and scales those of `photos/` for the page. */
export async function preparePictures({
  folder,
  own,
  warn,
}: Pick<SiteDraft, "folder" | "own" | "warn">): Promise<void> {
  const photos = listPhotos(folder);
  const cache = new PictureCache(folder);
  for (const [path, bytes] of own) {
    const name = path.slice("/www/".length);
    const unshown = unshownMessage(name, bytes);
    const isPhoto = photos.has(path);
    if (unshown) warn(isPhoto ? `Left out: ${unshown}` : unshown);
    let prepared: Uint8Array | undefined;
    try {
      if (!(isPhoto && unshown))
        prepared = formatOf(bytes) ? await cache.apply(isPhoto ? scalePhoto : withoutPosition, bytes) : bytes;
    } catch (error) {
      if (!(error instanceof UnusablePicture)) throw error;
      warn(`Left out: ${name}. ${error.message}`);
    }
    if (prepared === bytes) continue;
    if (prepared) own.set(path, prepared);
    else own.delete(path);
    // A generator's packed copy is of the original.
    for (const ending of [".gz", ".br"]) own.delete(path + ending);
  }
  cache.forgetUnused();
}
