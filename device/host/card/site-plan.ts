import { createHash } from "node:crypto";
import { posix } from "node:path";
import * as v from "valibot";
import { RULES_PATH } from "../../common/site-rules.ts";

/** Contents by paths on the card, such as `/www/index.html`. */
export type CardFiles = ReadonlyMap<string, Uint8Array>;

export interface Installed {
  /** The SHA-256 of each file as it was installed, which tells ours from those that the owner put on the card. */
  readonly files: Readonly<Record<string, string>>;
  /** Those that are assets of the standard pages, of this version or an older one. */
  readonly standardAssets: readonly string[];
}

const InstalledFile = v.object({
  version: v.literal(1),
  files: v.record(v.string(), v.string()),
  standardAssets: v.optional(v.array(v.string())),
});
/** For a record that does not list them. */
const STANDARD_ASSET = /^\/www\/assets\/[\w-]+-[A-Z2-7]{8}\.\w+(\.gz)?$/;

export const A_FOLDER = "a folder";

export interface SiteSources {
  /** The standard pages. They give way to whatever the owner has put on the card. */
  readonly site: CardFiles;
  /** The files of a site folder. They replace what is there. */
  readonly own: CardFiles;
  readonly installed: Installed;
  /** The SHA-256 of what the card has at a path, in any case; or `A_FOLDER`. */
  hashOnCard(path: string): string | undefined;
}

export interface SitePlan {
  /** Assets come before the pages that name them, and a page before its `.gz`. */
  readonly writes: CardFiles;
  readonly removals: readonly string[];
  /** The folders that the removals may leave empty, innermost first. */
  readonly vacated: readonly string[];
  /** Of the writes and removals, the files that the owner changed on the card, so that no other copy may exist. */
  readonly overwritten: readonly string[];
  /** The record once both are done. */
  readonly installed: Installed;
}

export function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

export function parseInstalled(bytes: Uint8Array | undefined): Installed {
  try {
    const { files, standardAssets } = v.parse(InstalledFile, JSON.parse(new TextDecoder().decode(bytes)));
    return {
      files,
      standardAssets: standardAssets ?? Object.keys(files).filter((path) => STANDARD_ASSET.test(path)),
    };
  } catch {
    // Without a record every file counts as the owner's, which is the safe side.
    return { files: {}, standardAssets: [] };
  }
}

export function formatInstalled(installed: Installed): Uint8Array {
  return Buffer.from(JSON.stringify({ version: 1, ...installed }));
}

function companionOf(path: string): string {
  return path.endsWith(".gz") ? path.slice(0, -".gz".length) : `${path}.gz`;
}

/** A file comes before those that may name it: pictures, then scripts and styles, pages, and the rules. */
function turnOf(path: string): number {
  if (path === RULES_PATH) return 3;
  return /\.html?(\.gz)?$/i.test(path) ? 2 : Number(/\.(m?js|css)(\.gz)?$/i.test(path));
}

/** The folders below `/www` that hold these files, at any depth. */
export function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let up = posix.dirname(path); up.startsWith("/www/"); up = posix.dirname(up)) folders.add(up);
  }
  return folders;
}

/** The admin panel stays in the firmware's image, and no record can have the card's data or settings removed. */
function isSiteFile(path: string): boolean {
  return /^\/(www\/.+|things\.json|changelog\.txt)$/.test(path);
}

/**
 * Adds what the card lacks, refreshes what is still as it was installed, and clears out what no longer is
 * part of the site. A page and its `.gz` go together: if either is the owner's, no other copy is left to hide it.
 */
export function planSite({ site, own, installed, hashOnCard }: SiteSources): SitePlan {
  const ownPaths = new Set([...own.keys()].map((path) => path.toUpperCase()));
  const isOwn = (path: string): boolean => ownPaths.has(path.toUpperCase());
  const isEditedOnCard = (path: string): boolean => {
    const hash = hashOnCard(path);
    const current = site.get(path);
    return hash !== undefined && hash !== installed.files[path] && !(current && hash === sha256(current));
  };
  // A page that the owner has edited may still name the assets of an older build.
  const keepsOldAssets = [...site.keys()].some((path) => isOwn(path) || isEditedOnCard(path));

  const wanted = new Map(own);
  const record: Record<string, string> = {};
  const removals: string[] = [];
  const hidden = new Set([...own.keys()].filter((path) => !path.endsWith(".gz")).map(companionOf));
  const assets = new Set(
    [...site.keys()].filter((path) => path.startsWith("/www/assets/")).concat(installed.standardAssets),
  );
  for (const path of new Set(
    [...site.keys(), ...Object.keys(installed.files), ...hidden].filter(isSiteFile),
  )) {
    const companion = companionOf(path);
    if (isOwn(path) || (isEditedOnCard(path) && !hidden.has(path))) continue;
    const isReplaced = isOwn(companion) || isEditedOnCard(companion);
    const bytes = isReplaced ? undefined : site.get(path);
    const hash = hashOnCard(path);
    if (bytes) wanted.set(path, bytes);
    else if (hash && keepsOldAssets && assets.has(path) && !isReplaced) record[path] = hash;
    else if (hash) removals.push(path);
  }

  const writes = new Map<string, Uint8Array>();
  const ordered = [...wanted].sort(([a], [b]) => turnOf(a) - turnOf(b) || (a < b ? -1 : 1));
  for (const [path, bytes] of ordered) {
    record[path] = sha256(bytes);
    // The chip drops the `.gz` of a page that is replaced or removed.
    const page = companionOf(path);
    const followsPage = path.endsWith(".gz") && (writes.has(page) || removals.includes(page));
    if (hashOnCard(path) !== record[path] || followsPage) writes.set(path, bytes);
  }
  const overwritten = [...writes.keys(), ...removals].filter(
    (path) => isEditedOnCard(path) && hashOnCard(path) !== record[path] && hashOnCard(path) !== A_FOLDER,
  );
  const inUse = foldersOf(Object.keys(record));
  const vacated = [...foldersOf(removals)]
    .filter((folder) => !inUse.has(folder))
    .sort()
    .reverse();
  const standardAssets = Object.keys(record)
    .filter((path) => assets.has(path) && (site.has(path) || !isOwn(path)))
    .sort();
  return { writes, removals, vacated, overwritten, installed: { files: record, standardAssets } };
}
