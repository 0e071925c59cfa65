import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { type AppBundle, AppMistakes, bundleApp } from "../../device/host/app/bundle-app.ts";
import { Failure } from "../core/errors.ts";
import type { SiteDraft } from "./site-draft.ts";
import type { SiteFolder } from "./site-folder.ts";

/** A second argument tells a route from a look-up in a map. */
const GET_PATTERN = /(?<=(?<!\badmin\s*)\.get\(\s*["'`])\/[\w.~:*/-]+(?=["'`]\s*,)/g;

export function appFileOf(folder: SiteFolder): string {
  return join(folder.path, "app.ts");
}

/** The folder's app, or what keeps it from building. Undefined if there is no `app.ts`. */
export async function readApp(folder: SiteFolder): Promise<AppBundle | AppMistakes | undefined> {
  if (!existsSync(appFileOf(folder))) return undefined;
  return bundleApp(appFileOf(folder)).catch((error: unknown) => {
    if (error instanceof AppMistakes) return error;
    throw error;
  });
}

/** The app's public GET routes. It is read and not run, so a path that it computes is missed. */
export async function listAppPatterns(folder: SiteFolder): Promise<string[]> {
  const app = await readApp(folder);
  return !app || app instanceof AppMistakes ? [] : (app.code.match(GET_PATTERN) ?? []);
}

/** Refuses to publish the app's source. It goes by content, and so also finds a link or a copy. */
export async function keepAppPrivate({ folder, own }: SiteDraft): Promise<void> {
  const files = (await readApp(folder))?.files ?? [];
  for (const file of files.filter((path) => !/[/\\]node_modules[/\\]/.test(path))) {
    const source = readFileSync(file);
    for (const [path, bytes] of own) {
      if (!path.startsWith("/www/") || source.length === 0 || !source.equals(bytes)) continue;
      const name = relative(folder.path, file);
      throw new Failure(
        `${name} is a part of your app, and would be public as ${path}. Move it out of there.`,
      );
    }
  }
}
