import { listNames } from "../../base/storage/files.ts";
import type { ReadableVolume } from "../../board.ts";

const YEAR = /^\d{4}$/;
const LABEL = /^\d{4}[-W\d]*$/;

/** Files named after a date or a period, in `root` itself or in a folder for their year. */
export interface DatedFolder {
  readonly root: string;
  /** The usual ending, then those of the leftovers that may stand in for a missing file. */
  readonly endings: readonly string[];
}

/** Where a new file goes. */
export function datedPath(folder: DatedFolder, label: string): string {
  return `${folder.root}/${label.slice(0, 4)}/${label}${folder.endings[0]}`;
}

/** Every place where the file may be, the best first. */
export function datedCandidates({ root, endings }: DatedFolder, label: string): string[] {
  return endings.flatMap((ending) => [
    `${root}/${label.slice(0, 4)}/${label}${ending}`,
    `${root}/${label}${ending}`,
  ]);
}

export function findDated(volume: ReadableVolume, folder: DatedFolder, label: string): string | undefined {
  return datedCandidates(folder, label).find((path) => volume.stat(path));
}

function labelOf(volume: ReadableVolume, folder: DatedFolder, directory: string, name: string): string {
  const label = name.slice(0, Math.max(0, name.indexOf("."))).toUpperCase();
  const ending = name.slice(label.length).toLowerCase();
  if (!LABEL.test(label) || !folder.endings.includes(ending)) return "";
  const path = `${directory}/${label}${ending}`;
  return path === datedPath(folder, label) || path === findDated(volume, folder, label) ? label : "";
}

/** Yields what is in `root` and in its folders for years. */
export function* eachEntry(
  volume: ReadableVolume,
  root: string,
): Generator<[directory: string, name: string], void> {
  for (const name of listNames(volume, root)) {
    if (!YEAR.test(name)) yield [root, name];
    else for (const inner of listNames(volume, `${root}/${name}`)) yield [`${root}/${name}`, inner];
  }
}

/** Yields each label once, in no order, and an empty one for every other entry, so that callers can give way. */
export function* eachLabel(volume: ReadableVolume, folder: DatedFolder): Generator<string, void> {
  for (const [directory, name] of eachEntry(volume, folder.root))
    yield labelOf(volume, folder, directory, name);
}
