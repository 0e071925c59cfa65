import { existsSync, realpathSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { projectFileMistake, readProjectFile } from "./project-file.ts";
import type { SiteFolder } from "./site-folder.ts";

function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : path;
}

function isWithin(folder: string, path: string): boolean {
  return [folder, realPath(folder)].some((start) => join(realPath(path), sep).startsWith(join(start, sep)));
}

/** The folder that `chipsite.json` names in place of `www/`, if it names one. */
export function namedWwwFolder(folder: SiteFolder): string | undefined {
  const keys = readProjectFile(folder);
  const misspelt = Object.keys(keys).find((key) => key !== "www" && key.trim().toLowerCase() === "www");
  if (misspelt) throw projectFileMistake(folder, `"${misspelt}" must be written "www"`);
  const { www } = keys;
  if (www === undefined) return undefined;
  if (typeof www !== "string" || !/^\P{Cc}+$/u.test(www)) {
    throw projectFileMistake(folder, '"www" must name a folder, such as "dist" or "blog/dist"');
  }
  const path = resolve(folder.path, www.trim().replaceAll("\\", "/"));
  if (isWithin(path, folder.path) || isWithin(join(realPath(folder.path), ".chipsite"), path)) {
    throw projectFileMistake(folder, '"www" must name a folder apart from config.txt and .chipsite');
  }
  return path;
}

/** Whether the full `path` lies in what the site folder publishes. */
export function isPublished(folder: SiteFolder, path: string): boolean {
  const published = [namedWwwFolder(folder) ?? join(folder.path, "www"), join(folder.path, "photos")];
  return published.some((place) => isWithin(place, path));
}
