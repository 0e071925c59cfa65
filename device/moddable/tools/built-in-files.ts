import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { BoardSpec } from "../../common/boards.ts";
import { describeProblem, findMistakes } from "../../common/config/parse-config.ts";
import { loadSite } from "../../host/build/site.ts";
import { BuildError } from "./sdk.ts";

export interface Contents {
  /** The one that `configFile` names, or else the ESP32, unless given. */
  readonly board?: BoardSpec;
  /** A config.txt for a chip that finds none on a card. */
  readonly configFile?: string;
  /** An owner's files, laid over the project's pages in `/www`. */
  readonly siteFolder?: string;
}

function readConfig(path: string, board?: BoardSpec): Uint8Array {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new BuildError(`${path} is not a file.`);
  const bytes = readFileSync(path);
  const mistakes = findMistakes(bytes, board);
  if (mistakes.length > 0)
    throw new BuildError(`Correct ${path}:\n${mistakes.map(describeProblem).join("\n")}`);
  return bytes;
}

function readFolder(folder: string): Map<string, Uint8Array> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new BuildError(`${folder} is not a folder.`);
  }
  const files = new Map<string, Uint8Array>();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    const names = relative(folder, path).split(sep);
    const isHidden = names.some((name) => name.startsWith(".") && name !== ".well-known");
    if (entry.isFile() && !isHidden) files.set(`/www/${names.join("/").normalize()}`, readFileSync(path));
  }
  return files;
}

/** What goes into the image as `board.builtIn`. */
export async function collectBuiltIn({
  board,
  configFile,
  siteFolder,
}: Contents): Promise<Map<string, Uint8Array>> {
  const config = configFile === undefined ? undefined : readConfig(configFile, board);
  const own = siteFolder === undefined ? new Map<string, Uint8Array>() : readFolder(siteFolder);
  const files = new Map(await loadSite());
  // A slot has no room for both forms.
  for (const path of files.keys()) if (files.has(`${path}.gz`)) files.delete(path);
  // Or the project's gzipped page would be served in place of the owner's.
  for (const path of own.keys()) {
    files.delete(`${path}.gz`);
    files.delete(path.replace(/\.gz$/, ""));
  }
  for (const [path, bytes] of own) files.set(path, bytes);
  if (config) files.set("/config.txt", config);
  return files;
}
