import { makeDirectories, parentOf } from "../../base/storage/files.ts";
import type { Work } from "../../base/work.ts";
import type { ReadableVolume, Volume } from "../../board.ts";

/** Opens the folder afresh, so the caller may take out one entry after another. */
export function firstName(volume: ReadableVolume, folder: string): string | undefined {
  const directory = volume.openDirectory(folder);
  try {
    return directory.next();
  } finally {
    directory.close();
  }
}

/** Removes a file, or a folder with all that is in it, one entry a step. */
export function* removeTree(volume: Volume, root: string): Work {
  for (let path = root; path.length >= root.length; yield "") {
    const info = volume.stat(path);
    if (!info) return;
    const name = info.isDirectory ? firstName(volume, path) : undefined;
    if (name === undefined) volume.remove(path);
    path = name === undefined ? parentOf(path) : `${path}/${name}`;
  }
}

/** Moves a file or a folder, unless it is missing or its place is taken. */
export function moveIfFree(volume: Volume, from: string, to: string): void {
  if (!volume.stat(from) || volume.stat(to)) return;
  makeDirectories(volume, parentOf(to));
  volume.rename(from, to);
}
