import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { parse } from "node:path";
import { Failure } from "../core/errors.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { isPublished } from "../folder/www-folder.ts";

/** Refuses what is surely a slip of the hand. */
export function checkCardFolder(path: string, folder: SiteFolder): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${path} is not a folder. Put the card in, and name the place where it is mounted.`);
  }
  const real = realpathSync(path);
  const site = existsSync(folder.configFile) ? realpathSync(folder.path) : undefined;
  const isSite = site && (real === site || isPublished(folder, real));
  if (isSite || real === homedir() || real === parse(homedir()).root) {
    throw new Failure(`${path} is not a card. Name the place where the card is mounted.`);
  }
}
