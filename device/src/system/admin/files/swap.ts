import { decodeUtf8, encodeUtf8 } from "#shared/text";
import { isInWww, UPLOADS_FOLDER } from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { changeFile, isFile, readSmallFile, removeIfPresent } from "../../../base/storage/files.ts";
import type { Volume } from "../../../board.ts";

// The way of `replaceFile` would do, but for two things: `NAME.bak` may be a file of the owner's, and nothing
// would know at boot which name to recover.
const JOURNAL_PATH = `${UPLOADS_FOLDER}/replacing`;
const OLD_PATH = `${UPLOADS_FOLDER}/old`;
const OLD_COMPANION_PATH = `${UPLOADS_FOLDER}/old.gz`;
const JOURNAL_FORMAT = "1";
const MAX_JOURNAL_BYTES = 1024;

/** The `.gz` that the site would serve in place of `path`, if there is one. */
export function companionOf(volume: Volume, path: string): string | undefined {
  return isInWww(path) && isFile(volume, `${path}.gz`) ? `${path}.gz` : undefined;
}

/** Ends a replacement: undoes it if the new file did not arrive, and else drops the old one. */
export function settleSwap(volume: Volume): void {
  const journal = readSmallFile(volume, JOURNAL_PATH, MAX_JOURNAL_BYTES);
  if (!journal) return;
  const [format, path, end] = decodeUtf8(journal).split("\n");
  if (format === JOURNAL_FORMAT && path && end === "" && !volume.stat(path)) {
    if (volume.stat(OLD_COMPANION_PATH)) volume.rename(OLD_COMPANION_PATH, `${path}.gz`);
    if (volume.stat(OLD_PATH)) volume.rename(OLD_PATH, path);
  }
  removeIfPresent(volume, OLD_COMPANION_PATH);
  removeIfPresent(volume, OLD_PATH);
  volume.remove(JOURNAL_PATH);
}

function writeJournal(volume: Volume, path: string): void {
  changeFile(volume, JOURNAL_PATH, (file) => file.write(encodeUtf8(`${JOURNAL_FORMAT}\n${path}\n`), 0));
}

/** Renames `me.html` to `Me.html`, which the card takes for one name, by way of a third. */
export function changeCase(volume: Volume, from: string, to: string): void {
  settleSwap(volume);
  try {
    writeJournal(volume, from);
    volume.rename(from, OLD_PATH);
    // Flash tells the two apart.
    if (volume.stat(to)) throw new HttpError(409, `${to} already exists.`);
    volume.rename(OLD_PATH, to);
  } finally {
    settleSwap(volume);
  }
}

/** Puts a whole file in the place of `path` and its `.gz`. After a power cut, `settleSwap` leaves old or new. */
export function swapIn(volume: Volume, wholePath: string, path: string): void {
  settleSwap(volume);
  const companion = companionOf(volume, path);
  const exists = volume.stat(path) !== undefined;
  try {
    if (exists || companion) writeJournal(volume, path);
    if (exists) volume.rename(path, OLD_PATH);
    if (companion) volume.rename(companion, OLD_COMPANION_PATH);
    volume.rename(wholePath, path);
  } finally {
    settleSwap(volume);
  }
}
