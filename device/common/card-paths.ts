import { MAX_URL_LENGTH } from "#shared/limits";
import { HttpError } from "./errors.ts";

export const CONFIG_PATH = "/config.txt";

export const MAX_PATH_LENGTH = 220;

/** A walk of the card keeps a folder open at each level. */
export const MAX_DEPTH = 10;

/** Holds uploads until they are whole. */
export const UPLOADS_FOLDER = "/.uploads";

/** FAT ignores case, and does so by way of capitals. */
export function foldCase(path: string): string {
  return path.toUpperCase().toLowerCase();
}

export function joinPath(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isInWww(path: string): boolean {
  return foldCase(path).startsWith("/www/");
}

export function isConfig(path: string): boolean {
  return foldCase(path) === CONFIG_PATH;
}

/** Why a path cannot be used, or undefined. Beside `..`, FAT has other second names: `a.`, `a `, `CONFIG~1.BAK`. */
export function pathProblem(path: string): string | undefined {
  if (!path.startsWith("/")) return "A path must start with /.";
  if (path.length > MAX_PATH_LENGTH) return `A path can have at most ${MAX_PATH_LENGTH} characters.`;
  if (path.split("/").length > MAX_DEPTH + 1) return `A path can have at most ${MAX_DEPTH} levels.`;
  if (/[^ -~\u0080-\u{10ffff}]|[\\:*?"<>|]/u.test(path)) return 'A name cannot hold any of \\ : * ? " < > |.';
  if (/\/[/ ]|[. ](\/|$)/.test(path))
    return "A name cannot be empty, start with a space, or end in a dot or space.";
  const isShortName = !isInWww(path) && /\/[^/.]{0,6}~\d+(\.[^/.]{1,3})?(\/|$)/.test(path);
  return isShortName ? "Use the long name, not the one with ~." : undefined;
}

/** Why no visitor could ask for a new file, or undefined. Outside ASCII, a character takes up to nine in a URL. */
export function urlProblem(path: string): string | undefined {
  const isTooLong = isInWww(path) && encodeURIComponent(path).length > MAX_URL_LENGTH;
  return isTooLong ? `Its URL would have over ${MAX_URL_LENGTH} characters. Use shorter names.` : undefined;
}

/** A path from the owner, without its final slash. */
export function checkedPath(typed: string | undefined): string {
  if (!typed) throw new HttpError(400, "Send a path.");
  const path = typed.length > 1 && typed.endsWith("/") ? typed.slice(0, -1) : typed;
  const problem = pathProblem(path);
  if (problem) throw new HttpError(400, problem);
  return path;
}

/** The file manager neither reads nor changes these: the secrets of things, and unfinished uploads. */
export function isOffLimits(path: string): boolean {
  const folded = `${foldCase(path)}/`;
  return (!isInWww(path) && folded.includes("/data/secrets/")) || folded.startsWith(`${UPLOADS_FOLDER}/`);
}

/** `checkedPath`, for a path that the file manager is about to use. */
export function reachablePath(typed: string | undefined): string {
  const path = checkedPath(typed);
  if (isOffLimits(path)) throw new HttpError(403, `${path} is chipsite's own, and may hold secrets.`);
  return path;
}
