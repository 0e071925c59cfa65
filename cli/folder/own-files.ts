import { existsSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { foldCase, pathProblem, urlProblem } from "../../device/common/card-paths.ts";
import type { Config } from "../../device/common/config/keys.ts";
import type { CardFiles } from "../../device/host/card/site-plan.ts";
import { Failure } from "../core/errors.ts";
import { PROJECT_FILE } from "./project-file.ts";
import type { SiteFolder } from "./site-folder.ts";
import { namedWwwFolder } from "./www-folder.ts";

/** On a card, the record of the site's files that `card` and `push` have put there. */
export const INSTALLED_PATH = "/installed.json";

const MAX_TOTAL_BYTES = 2 ** 30;
/** A shorter key could be an ordinary word. */
const MIN_RECOGNISABLE_KEY_LENGTH = 16;

/** Each place on the card, with the names that it may have in the folder. The first that exists counts. */
const PLACES: Readonly<Record<string, readonly string[]>> = {
  "/www": ["www"],
  "/www/photos": ["photos"],
  "/things.json": ["things.json"],
  "/changelog.txt": ["changelog.txt", "changelog.md", "changelog"],
};

interface Source {
  readonly cardPath: string;
  readonly file: string;
  readonly stats: Stats;
}

/** What editors and file managers leave behind. */
function isClutter(name: string): boolean {
  return name !== ".well-known" && /^[.#]|~$|\.(tmp|bak|swp)$|^(thumbs\.db|desktop\.ini)$/i.test(name);
}

function walk(file: string, cardPath: string): Source[] {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return [];
  // The limit on depth also ends a loop of links.
  const problem = pathProblem(cardPath) ?? urlProblem(cardPath);
  if (problem) throw new Failure(`${file} cannot go on a card. ${problem}`);
  if (!stats.isDirectory()) return stats.isFile() ? [{ cardPath, file, stats }] : [];
  if (!cardPath.startsWith("/www")) throw new Failure(`${file} is a folder, and must be a text file.`);
  return readdirSync(file)
    .filter((name) => !isClutter(name))
    .flatMap((name) => walk(join(file, name), `${cardPath}/${name.normalize()}`));
}

/** A generator that has not run, or has failed, must not empty the site. */
function checkOutput(path: string): void {
  const names = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path) : [];
  const subject = `${path}, which ${PROJECT_FILE} names as "www",`;
  if (names.every(isClutter)) throw new Failure(`${subject} has no files. Build your site first.`);
  if (names.includes("package.json") && names.includes("node_modules")) {
    throw new Failure(`${subject} is a project. Name the folder that its build writes, such as dist.`);
  }
}

function listSources(folder: SiteFolder): Source[] {
  const named = namedWwwFolder(folder);
  if (named) checkOutput(named);
  return Object.entries({ ...PLACES, ...(named && { "/www": [named] }) }).flatMap(([cardPath, names]) => {
    const file = names.map((name) => resolve(folder.path, name)).find(existsSync);
    return file ? walk(file, cardPath) : [];
  });
}

/** Changes whenever one of the folder's files does, `config.txt` aside. */
export function stampOwnFiles(folder: SiteFolder): string {
  return listSources(folder)
    .map(({ file, stats }) => `${file} ${stats.size} ${stats.ctimeMs}`)
    .join("\n");
}

/** The folder's files under their paths on the card. Throws if one cannot go there, or must not. */
export function readOwnFiles(folder: SiteFolder, config: Config): CardFiles {
  const sources = listSources(folder);
  if (sources.reduce((total, { stats }) => total + stats.size, 0) > MAX_TOTAL_BYTES) {
    throw new Failure("The site's files come to over 1 GiB. Copy the largest onto the card by hand instead.");
  }
  const keys = [config.worker_key, config.device_key].filter(
    (key) => key.length >= MIN_RECOGNISABLE_KEY_LENGTH,
  );
  const taken = new Map<string, string>();
  const files = new Map<string, Uint8Array>();
  for (const { cardPath, file } of sources) {
    const twin = taken.get(foldCase(cardPath));
    if (twin) throw new Failure(`${twin} and ${file} would be one file on the card. Rename one of them.`);
    taken.set(foldCase(cardPath), file);
    const bytes = readFileSync(file);
    if (keys.some((key) => bytes.includes(key))) {
      throw new Failure(`${file} holds a key from config.txt, and would be public. Move it out.`);
    }
    files.set(cardPath, bytes);
  }
  return files;
}
