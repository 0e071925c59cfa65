import { type Fields, isCount, loadState, saveState } from "../../base/card-format/state-file.ts";
import { isFile } from "../../base/storage/files.ts";
import type { ReadableVolume } from "../../board.ts";
import { fingerprintArchives, importArchives } from "./archives.ts";
import { importCheckpoint } from "./checkpoint.ts";
import { importCountries, importDay, importTotal } from "./counters.ts";
import { type Destination, fingerprintFile, reject } from "./originals.ts";
import { importRecords } from "./records.ts";

// Every step replaces HelloESP's share of something, so one that a power cut ends is simply done again. The
// progress file only spares work, and keeps a reset from being undone at the next boot.

const PROGRESS_PATH = "/data/moved-in.json";
const UNDATED_LOG_PATH = "/logs/fallback.csv";

/** For each step that is done, the fingerprint of what it read. */
type Progress = Record<string, number>;

/** Says whether the file was usable. A long one yields to give way. */
type Importer = (destination: Destination, path: string) => boolean | Generator<"", boolean>;

const FILES: Readonly<Record<string, Importer>> = Object.freeze({
  "/visitors.txt": importTotal,
  "/daily.txt": importDay,
  "/countries.csv": importCountries,
  "/stats/records.json": importRecords,
  "/stats/checkpoint.bin": importCheckpoint,
});

function isProgress(state: Fields): boolean {
  return Object.values(state).every(isCount);
}

/**
 * HelloESP writes a `.tmp`, renames the file to `.bak`, then the `.tmp` to the file. So with the file missing
 * the `.tmp` is whole and newest, while beside the file it may be torn.
 */
function copiesOf(volume: ReadableVolume, path: string): string[] {
  const stem = path.slice(0, path.lastIndexOf("."));
  const copies = isFile(volume, path) ? [path, `${stem}.bak`, `${stem}.tmp`] : [`${stem}.tmp`, `${stem}.bak`];
  return copies.filter((copy) => isFile(volume, copy));
}

function* importFile(destination: Destination, importer: Importer, copies: string[]): Generator<"", void> {
  for (const copy of copies) {
    const outcome = importer(destination, copy);
    if (typeof outcome === "boolean" ? outcome : yield* outcome) return;
  }
}

/** Imports whatever has changed since the last time. Yields to give way; `onImported` follows each step. */
export function* importHistory(
  destination: Destination,
  importPages: () => Generator<"", void>,
  onImported: () => void,
): Generator<"", void> {
  const { store } = destination;
  const { volume } = store.storage;
  const progress = loadState<Progress>(store, PROGRESS_PATH, isProgress) ?? {};
  const finish = (step: string, mark: number): void => {
    progress[step] = mark;
    saveState(store, PROGRESS_PATH, progress);
    onImported();
  };

  let everything = 0;
  for (const path of Object.keys(FILES)) {
    const copies = copiesOf(volume, path);
    const importer = FILES[path];
    // Once an imported file is deleted, its stale leftover must not take its place.
    if (importer && copies[0] && (copies[0] === path || progress[path] === undefined)) {
      const mark = fingerprintFile(volume, copies[0]);
      if (mark !== progress[path]) {
        yield* importFile(destination, importer, copies);
        finish(path, mark);
      }
    }
    everything += progress[path] ?? 0;
    yield "";
  }

  // The archives follow any change above too: they are later than a checkpoint of the same period.
  everything += yield* fingerprintArchives(volume);
  if (everything !== (progress.archives ?? 0)) {
    yield* importArchives(store);
    finish("archives", everything);
  }
  // Only when the figures change, so that a page which is put there later does not become public unasked.
  if (everything !== (progress.pages ?? 0)) {
    yield* importPages();
    finish("pages", everything);
  }
  if (everything !== (progress.logs ?? 0)) {
    if (isFile(volume, UNDATED_LOG_PATH))
      reject(store, UNDATED_LOG_PATH, "it has no date, so no chart shows it");
    finish("logs", everything);
    store.log.write("import", "HelloESP's counters, records, archives and logs have moved in");
  }
}
