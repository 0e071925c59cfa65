import { parseJson } from "#shared/json";
import { decodeUtf8, encodeUtf8 } from "#shared/text";
import type { Volume } from "../../board.ts";
import { changeFile, readSmallFile, removeIfPresent } from "./files.ts";

/** Puts the old file back if a power cut fell between the two renames of a replacement. */
export function recoverFile(volume: Volume, path: string): void {
  if (!volume.stat(path) && volume.stat(`${path}.bak`)) volume.rename(`${path}.bak`, path);
}

/** Replaces a small file, and leaves the old one as `.bak`. The last step commits: a throw means "not saved". */
export function replaceKeepingOld(volume: Volume, path: string, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? encodeUtf8(content) : content;
  removeIfPresent(volume, `${path}.tmp`);
  changeFile(volume, `${path}.tmp`, (file) => file.write(bytes, 0));
  if (volume.stat(path)) {
    removeIfPresent(volume, `${path}.bak`);
    volume.rename(path, `${path}.bak`);
  }
  volume.rename(`${path}.tmp`, path);
}

/** Replaces a small file. A power cut or a full card leaves the old one, the new one, or work for `recoverFile`. */
export function replaceFile(volume: Volume, path: string, content: string | Uint8Array): void {
  replaceKeepingOld(volume, path, content);
  removeIfPresent(volume, `${path}.bak`);
}

/** Reads what `replaceFile` wrote. */
export function readReplacedFile(volume: Volume, path: string, maxBytes: number): Uint8Array | undefined {
  recoverFile(volume, path);
  return readSmallFile(volume, path, maxBytes);
}

/** Reads the JSON that `replaceFile` wrote: undefined if it is missing, an error if it is damaged. */
export function readReplacedJson(volume: Volume, path: string, maxBytes: number): unknown {
  const bytes = readReplacedFile(volume, path, maxBytes);
  return bytes && parseJson(decodeUtf8(bytes));
}
