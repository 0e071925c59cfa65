import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isRecord } from "#shared/json";
import { detectEncoding } from "../../device/common/config/text-file.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { Failure, reasonOf } from "../core/errors.ts";
import type { SiteFolder } from "./site-folder.ts";

/** Holds `www`, which the owner types, and what `deploy` remembers. */
export const PROJECT_FILE = "chipsite.json";

export function projectFileMistake(folder: SiteFolder, reason: string): Failure {
  return new Failure(`${join(folder.path, PROJECT_FILE)} cannot be read: ${reason}. Correct it.`);
}

/** Its keys but `version`, or none if there is no such file. */
export function readProjectFile(folder: SiteFolder): Record<string, unknown> {
  const file = join(folder.path, PROJECT_FILE);
  if (!existsSync(file)) return {};
  try {
    const bytes = readFileSync(file);
    const parsed: unknown = JSON.parse(new TextDecoder(detectEncoding(bytes)).decode(bytes));
    if (!isRecord(parsed)) throw new Error('it must be an object, such as { "www": "dist" }');
    const { version = 1, ...keys } = parsed;
    if (version !== 1) throw new Error("it is from a later chipsite");
    return keys;
  } catch (error) {
    throw projectFileMistake(folder, reasonOf(error));
  }
}

export function writeProjectFile(folder: SiteFolder, keys: object): void {
  const text = `${JSON.stringify({ version: 1, ...keys }, null, 2)}\n`;
  writeWhole(join(folder.path, PROJECT_FILE), Buffer.from(text));
}
