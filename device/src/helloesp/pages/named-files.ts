import { decodeUtf8 } from "#shared/text";
import { pathProblem } from "../../../common/card-paths.ts";
import type { ReadableVolume } from "../../board.ts";

/** No file of settings or data has one of these endings. */
export const MEDIA_ENDING =
  /\.(jpe?g|png|gif|webp|avif|svg|ico|mp[34]|webm|ogg|pdf|css|js|woff2?|ttf|webmanifest)\b/i;
const BEFORE_PATH = /^(.{0,200}url\()?\s{0,40}((https?:)?\/\/[^/]{1,99})?(\.?\/)?/;
const BEFORE_ADDRESS = "\"'`=,>\n";
const PIECE_BYTES = 512;
const TAG_START = 0x3c;
const SPACE = 0x20;

export interface NamedFile {
  readonly path: string;
  /** From the start of the tag that names it. */
  readonly tag: string;
}

/** Yields a page's text in pieces that end before a tag, or else between two words. */
export function* readPieces(volume: ReadableVolume, path: string): Generator<string, void> {
  const file = volume.openRead(path);
  try {
    const piece = new Uint8Array(PIECE_BYTES);
    for (let position = 0, length = 0; position < file.size; position += length) {
      length = file.read(piece, position);
      if (length === PIECE_BYTES) {
        const cut = Math.max(0, piece.lastIndexOf(TAG_START)) || piece.lastIndexOf(SPACE);
        if (cut > 0) length = cut;
      } else if (length === 0) return;
      yield decodeUtf8(piece.subarray(0, length));
    }
  } finally {
    file.close();
  }
}

function pathOf(address: string): string {
  const path = `/${address.replace(BEFORE_PATH, "")}`;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The media that a piece of a page names: in an attribute, a style or a script, with a host or without. */
export function* namedFiles(text: string): Generator<NamedFile, void> {
  for (let from = 0; ; ) {
    const ending = MEDIA_ENDING.exec(text.slice(from));
    if (!ending) return;
    let start = from + ending.index;
    const end = start + ending[0].length;
    while (start > from && !BEFORE_ADDRESS.includes(text.charAt(start - 1))) start--;
    const path = pathOf(text.slice(start, end));
    if (!pathProblem(`/www${path}`))
      yield { path, tag: text.slice(Math.max(0, text.lastIndexOf("<", start)), end + 40) };
    from = end;
  }
}
