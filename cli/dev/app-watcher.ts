import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type AppBundle, AppMistakes } from "../../device/host/app/bundle-app.ts";
import { note } from "../core/output.ts";
import { appFileOf, readApp } from "../folder/app.ts";
import type { SiteFolder } from "../folder/site-folder.ts";

function describe(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.ctimeMs}`;
}

/** Follows `app.ts` and whatever it imports. */
export class AppWatcher {
  readonly #folder: SiteFolder;
  #seen = new Map<string, string>();
  #changes = 0;
  #lastGood: AppBundle | undefined;

  constructor(folder: SiteFolder) {
    this.#folder = folder;
  }

  /** Rises with each edit, and not because a build has found other files to follow. */
  countChanges(): number {
    for (const [path, earlier] of this.#seen) {
      const now = describe(path);
      if (now !== earlier) this.#changes++;
      this.#seen.set(path, now);
    }
    return this.#changes;
  }

  /** The app to run. After a mistake, which is printed, that is the last one that built. */
  async build(): Promise<AppBundle | undefined> {
    const entry = appFileOf(this.#folder);
    if (!this.#seen.has(entry)) this.#seen.set(entry, describe(entry));
    const app = await readApp(this.#folder);
    const paths = [entry, ...(app?.files ?? [])];
    if (app instanceof AppMistakes) {
      note(
        `${app.message}\n${this.#lastGood ? "The earlier app runs on." : "The site runs without the app."}`,
      );
      // The cure may be a new file, or an install.
      paths.push(...app.missing.map(dirname), ...app.missing, join(this.#folder.path, "node_modules"));
    } else {
      for (const warning of app?.warnings ?? []) note(warning);
      this.#lastGood = app;
    }
    this.#seen = new Map(paths.map((path) => [path, this.#seen.get(path) ?? describe(path)]));
    return this.#lastGood;
  }
}
