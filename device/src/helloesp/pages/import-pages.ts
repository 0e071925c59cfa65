import { nameOf } from "../../../common/card-paths.ts";
import { SHARE_JPEG_PATH, SHARE_PATH } from "../../../common/site-markup.ts";
import type { Core } from "../../base/core.ts";
import { changeFile, isFile, listNames, removeIfPresent } from "../../base/storage/files.ts";
import { WWW_FOLDER } from "../../site/files/www.ts";
import { MEDIA_ENDING, namedFiles, readPieces } from "./named-files.ts";
import { MARK_BYTES, mayTellPosition } from "./position-marks.ts";

export type PagesCore = Pick<Core, "board" | "link" | "log" | "storage">;

const PAGE = /^[^.].{0,200}\.html?(\.gz)?$/i;
/** chipsite has its own, or lacks what they talk to. */
const LEFT_BEHIND = /^(index|console|history|guestbook|admin|404|snake|chronicle)\./i;
const NAMES_FILES = /\.(html?|css)$/i;
const SHARE_TAG = /^<meta[^>]{0,300}:image["']/i;
const PHOTO = /\.(jpe?g|webp|avif)$/i;
const TEXT = /\.(html?|gz|css|js)$/i;
const COPY_BYTES = 1024;

/** What the owner has put in `/www` stays. A standard file that `chipsite card` has put there gives way. */
function isTaken({ board, storage }: PagesCore, path: string): boolean {
  const plain = storage.volume.stat(path);
  const packed = storage.volume.stat(`${path}.gz`);
  const found = packed ?? plain;
  return found !== undefined && found.size !== board.builtIn.stat(packed ? `${path}.gz` : path)?.size;
}

/** Gives true for a file that is held back. HelloESP served only a fixed list, so a named one may have been private. */
function* publish(core: PagesCore, source: string, urlPath = source): Generator<"", boolean> {
  const { volume } = core.storage;
  const path = WWW_FOLDER + urlPath;
  if (!isFile(volume, source) || isTaken(core, path.replace(/\.gz$/i, ""))) return false;
  const draft = `${path}.tmp`;
  const piece = new Uint8Array(COPY_BYTES + MARK_BYTES);
  removeIfPresent(volume, draft);
  // Nothing is open between turns: the card has few handles, and visitors need them.
  for (let position = 0, length = piece.length; length === piece.length; position += COPY_BYTES) {
    const file = volume.openRead(source);
    try {
      length = file.read(piece, position);
    } finally {
      file.close();
    }
    if (!TEXT.test(source) && mayTellPosition(piece)) {
      removeIfPresent(volume, draft);
      core.log.write("import", `${source} may tell where it was taken, and stays private`);
      return true;
    }
    changeFile(volume, draft, (copy) => copy.write(piece.subarray(0, length), position));
    yield "";
  }
  removeIfPresent(volume, path);
  removeIfPresent(volume, `${path}.gz`);
  volume.rename(draft, path);
  core.storage.noteChange();
  core.log.write("import", `${source} is copied to ${path}`);
  return false;
}

/** The home page's share image becomes the site's, and its photographs are shown on the new one. */
function* publishNamedIn(core: PagesCore, page: string): Generator<"", void> {
  const isHome = page.toLowerCase() === "/index.html";
  let shared = "";
  for (const text of readPieces(core.storage.volume, page)) {
    for (const { path, tag } of namedFiles(text)) {
      const isHeldBack = yield* publish(core, path);
      if (isHeldBack || !isHome || path === shared) continue;
      if (SHARE_TAG.test(tag)) {
        shared ||= path;
        if (/\.png$/i.test(shared)) yield* publish(core, shared, SHARE_PATH);
        else if (/\.jpe?g$/i.test(shared)) yield* publish(core, shared, SHARE_JPEG_PATH);
      } else if (PHOTO.test(path)) yield* publish(core, path, `/photos/${nameOf(path)}`);
    }
    yield "";
  }
}

/**
 * Copies the owner's pages from the top of the card to `/www`, with the media that any page names. A file that
 * none names may never have been public, so it is only reported.
 */
export function* importPages(core: PagesCore): Generator<"", void> {
  const { volume } = core.storage;
  for (const name of listNames(volume, "/")) {
    const path = `/${name}`;
    const hasPlainTwin = /\.gz$/i.test(name) && isFile(volume, path.slice(0, -".gz".length));
    const isOwnPage = PAGE.test(name) && !LEFT_BEHIND.test(name) && !hasPlainTwin;
    if (isOwnPage || /^favicon\.(ico|png|svg)$/i.test(name)) yield* publish(core, path);
    if (NAMES_FILES.test(name) && isFile(volume, path)) yield* publishNamedIn(core, path);
    yield "";
  }
  for (const name of listNames(volume, "/")) {
    if (MEDIA_ENDING.test(name) && name[0] !== "." && !volume.stat(`${WWW_FOLDER}/${name}`))
      core.log.write("import", `/${name} is private. To publish it, upload it to /www in the panel`);
    yield "";
  }
  core.link.announceChange("/");
}
