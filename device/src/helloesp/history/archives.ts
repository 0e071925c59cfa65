import { isRecord } from "#shared/json";
import type { Fields, Store } from "../../base/card-format/state-file.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { isFile } from "../../base/storage/files.ts";
import { isPeriodLabel, PERIOD_KINDS, type PeriodKind } from "../../base/time/calendar.ts";
import type { ReadableVolume } from "../../board.ts";
import { updateArchive } from "../../outputs/history/archives.ts";
import { type DatedFolder, datedCandidates, eachLabel } from "../../outputs/history/dated-files.ts";
import { isPeriod, type Period } from "../../outputs/history/period.ts";
import { HISTORY_FORMAT } from "../names/history.ts";
import { fingerprintFile, readOriginalJson, reject } from "./originals.ts";
import { setSpread } from "./spread.ts";

function folderOf(kind: PeriodKind): DatedFolder {
  return { root: `/stats/${kind}ly`, endings: [".json", ".json.bak", ".json.tmp"] };
}

/** Yields each archive's label with its copies, the best first, and no copies for any other entry. */
function* eachArchive(volume: ReadableVolume): Generator<readonly [label: string, paths: string[]], void> {
  for (const kind of PERIOD_KINDS) {
    const folder = folderOf(kind);
    for (const label of eachLabel(volume, folder)) {
      const paths = isPeriodLabel(kind, label) ? datedCandidates(folder, label) : [];
      yield [label, paths];
    }
  }
}

function numberOf(value: unknown): number {
  return typeof value === "number" ? value : Number.NaN;
}

function readSpreads(store: Store, path: string, original: Fields, period: Period): void {
  for (const { key: name } of HISTORY_FORMAT.quantities) {
    const block = original[name];
    if (!block) continue;
    const { min, max, avg } = isRecord(block) ? block : ({} as Fields);
    if (!setSpread(period, name, numberOf(min), numberOf(max), numberOf(avg) * period.samples)) {
      reject(store, path, `${name} needs numbers for min, max and avg`);
    }
  }
}

function importArchive(store: Store, label: string, path: string): boolean {
  const original = readOriginalJson(store.storage.volume, path) ?? {};
  const { visitors, guestbook = 0, peak_reqs = 0, samples, started = 0, energy_wh } = original;
  const period: unknown = { label, visitors, guestbook, peak_reqs, samples, started };
  if (!isPeriod(period))
    return reject(store, path, "it is not JSON with whole numbers of visitors and samples");
  readSpreads(store, path, original, period);
  if (typeof energy_wh === "number") period.energy_wh = energy_wh;
  updateArchive(store, label, { movedIn: period });
  return true;
}

/** Covers every archive, in whatever order the card lists them. 0 when there is none. */
export function* fingerprintArchives(volume: ReadableVolume): Generator<"", number> {
  let sum = 0;
  for (const [label, paths] of eachArchive(volume)) {
    const best = paths.find((path) => isFile(volume, path));
    if (best) sum = (sum + fingerprint(label, fingerprintFile(volume, best))) >>> 0;
    yield "";
  }
  return sum;
}

/** `stats/weekly`, `stats/monthly` and `stats/yearly`, flat or by year. */
export function* importArchives(store: Store): Generator<"", void> {
  const { volume } = store.storage;
  for (const [label, paths] of eachArchive(volume)) {
    paths.some((path) => isFile(volume, path) && importArchive(store, label, path));
    yield "";
  }
}
