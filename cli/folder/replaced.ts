import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { note } from "../core/output.ts";
import type { SiteFolder } from "./site-folder.ts";

/** Saves a file that was edited on the card, before the folder's takes its place. */
export function keepReplaced(folder: SiteFolder, cardPath: string, bytes: Uint8Array | undefined): void {
  if (!bytes) return;
  const name = `${new Date().toLocaleDateString("sv")}-${sha256(bytes).slice(0, 8)}`;
  const file = join(folder.workFolder("replaced"), name, cardPath);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes);
  note(`${cardPath} on the card did not come from this folder. That version is now in ${file}.`);
}
