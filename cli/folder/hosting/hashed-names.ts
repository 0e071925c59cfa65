import { posix } from "node:path";

// A hash that is missed costs a revalidation. A name that is taken for one stays in browsers for a year, so doubt means no.

/** Hugo's, webpack's and Parcel's. */
const HEX_HASH = /(?:^|[._-]|_hu)([0-9a-f]{8,128})(?=[._-])/g;
/** Vite's and esbuild's, just before the extension. */
const SHORT_HASH = /[.-]([\w-]{8})(?:\.\w+){1,2}$/;
const BUNDLER_FOLDER = /\/(assets|static|chunks|_\w+)(\/|$)/;
const UUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}/i;
const SYLLABLE = /[A-Za-z](?=[a-z]{0,2}[aeiouy])[a-z]{3}|[A-Z][a-z]{2}[-_]?\d\d|\d{4}/;
const WORDS = /^[\d_-]*([A-Z]?[a-z_-]*|[A-Z_-]*|([A-Z][a-z]{2,}){2})[\d_-]*$/;

function hasHexHash(name: string): boolean {
  const isMixed = (hex = ""): boolean => (hex.match(/[a-f]+|\d+/g) ?? []).length > 3;
  return !UUID.test(name) && [...name.matchAll(HEX_HASH)].some(([, hex]) => isMixed(hex));
}

function looksRandom(word: string): boolean {
  if (/^[A-Z2-7]+$/.test(word)) return (word.match(/[A-Z]+|\d+/g) ?? []).length > 3;
  return /[A-Z]/.test(word) && /[a-z]/.test(word) && !SYLLABLE.test(word) && !WORDS.test(word);
}

/** Those of a site's paths whose names carry a hash of their content. */
export function findHashedPaths(paths: readonly string[]): string[] {
  const folders = new Map<string, string[]>();
  for (const path of paths) {
    if (/\.html?$|\.gz$|^\/photos\//i.test(path)) continue;
    const siblings = folders.get(posix.dirname(path)) ?? [];
    folders.set(posix.dirname(path), siblings);
    siblings.push(path);
  }
  return [...folders].flatMap(([folder, files]) => {
    const words = files.map(
      (path) => (BUNDLER_FOLDER.test(folder) && SHORT_HASH.exec(posix.basename(path))?.[1]) || "",
    );
    // Where a bundler has plainly named every file, a hash that happens to have a syllable counts too.
    const isBundlers = words.every(Boolean) && words.some(looksRandom);
    return files.filter((path, index) => {
      const word = words[index] ?? "";
      return hasHexHash(posix.basename(path)) || looksRandom(word) || (isBundlers && !WORDS.test(word));
    });
  });
}
