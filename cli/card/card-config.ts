import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { editConfig } from "../../device/common/config/edit-config.ts";
import { locate } from "../../device/host/card/folder-paths.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { Failure } from "../core/errors.ts";
import { settingsToHandOver, writtenSettings } from "../folder/settings.ts";
import { PRIVATE_MODE } from "../folder/site-folder.ts";

function freeName(card: string): string {
  const taken = readdirSync(card).map((name) => name.toLowerCase());
  let name = "config.previous.txt";
  for (let copy = 2; taken.includes(name); copy++) name = `config.previous-${copy}.txt`;
  return name;
}

/** Lays the folder's settings over the card's. Returns the keys that changed, and the copy of the old file. */
export function writeConfig(card: string, ours: Uint8Array): { changed: string[]; previous?: string } {
  const place = locate(card, "/config.txt", true);
  if (!place) throw new Failure(`config.txt in ${card} is not a plain file. Move it away.`);
  const theirs = place.stats ? readFileSync(place.hostPath) : undefined;
  const before = theirs ? writtenSettings(theirs) : {};
  const changes = Object.entries(settingsToHandOver(ours)).filter(
    ([key, value]) => (before[key] ?? "") !== value,
  );
  const changed = changes.map(([key]) => key);
  if (theirs && changed.length === 0) return { changed };
  const previous = theirs && changed.some((key) => before[key]) ? freeName(card) : undefined;
  if (theirs && previous) writeWhole(join(card, previous), theirs, PRIVATE_MODE);
  writeWhole(place.hostPath, theirs ? editConfig(theirs, Object.fromEntries(changes)) : ours, PRIVATE_MODE);
  return { changed, previous };
}
