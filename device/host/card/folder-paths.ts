import { lstatSync, readdirSync, type Stats } from "node:fs";
import { join } from "node:path";

const MAX_NAME_LENGTH = 255;

/** Where a path of the board lies on this computer. `stats` is missing when nothing is there yet. */
export interface Place {
  readonly hostPath: string;
  /** The last name, as the board spelled it. */
  readonly name: string;
  readonly stats: Stats | undefined;
}

function isLegal(name: string): boolean {
  return name !== "" && name.length <= MAX_NAME_LENGTH && !/["*:<>?|\p{Cc}]/u.test(name);
}

/** Splits as FatFs does: at either slash, ignoring dots and spaces that end a name. So `..` is no name. */
function splitNames(path: string): string[] | undefined {
  const names = path.split(/[/\\]/).filter(Boolean);
  const trimmed = names.map((name) => name.replace(/[. ]+$/, ""));
  return path.startsWith("/") && trimmed.every(isLegal) ? trimmed : undefined;
}

function findIn(folder: string, name: string, ignoreCase: boolean): Place {
  const exact = join(folder, name);
  const stats = lstatSync(exact, { throwIfNoEntry: false });
  if (stats || !ignoreCase) return { hostPath: exact, name, stats };
  const wanted = name.toUpperCase();
  const match = readdirSync(folder).find((entry) => entry.toUpperCase() === wanted);
  const hostPath = match === undefined ? exact : join(folder, match);
  return { hostPath, name, stats: lstatSync(hostPath, { throwIfNoEntry: false }) };
}

/** Undefined for an illegal name, a missing parent, or a symbolic link, which could lead out of `root`. */
export function locate(root: string, path: string, ignoreCase: boolean): Place | undefined {
  const names = splitNames(path);
  if (!names) return undefined;
  let place: Place = { hostPath: root, name: "", stats: lstatSync(root) };
  for (const name of names) {
    if (!place.stats?.isDirectory()) return undefined;
    place = findIn(place.hostPath, name, ignoreCase);
    if (place.stats && !place.stats.isFile() && !place.stats.isDirectory()) return undefined;
  }
  return place;
}

/** The names of the files and folders in a folder. */
export function listNames(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() || entry.isDirectory())
    .map((entry) => entry.name);
}

/** Adds up `cost` of the size of every file below a folder. */
export function measureFolder(folder: string, cost: (size: number) => number): number {
  let total = 0;
  for (const name of listNames(folder)) {
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
    total += stats?.isDirectory() ? measureFolder(join(folder, name), cost) : cost(stats?.size ?? 0);
  }
  return total;
}
