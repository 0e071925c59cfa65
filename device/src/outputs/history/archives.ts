import { type Fields, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";
import { type DatedFolder, datedPath } from "./dated-files.ts";
import type { HistoryFormat } from "./format.ts";
import { isPeriod, type Period, reportPeriod, sumPeriods } from "./period.ts";

export const ARCHIVES: DatedFolder = Object.freeze({
  root: "/data/archives",
  endings: Object.freeze([".json", ".json.bak"]),
});

/** A period's two shares. Each is replaced whole, so closing or importing it twice counts nothing twice. */
export interface Archive {
  readonly own?: Period | undefined;
  readonly movedIn?: Period | undefined;
}

function isArchive({ own, movedIn }: Fields): boolean {
  return (own === undefined || isPeriod(own)) && (movedIn === undefined || isPeriod(movedIn));
}

export function loadArchive(store: Store, label: string): Archive {
  return loadState<Archive>(store, datedPath(ARCHIVES, label), isArchive) ?? {};
}

/** Replaces the shares that `shares` names. It writes nothing if they are the same already. */
export function updateArchive(store: Store, label: string, shares: Archive): void {
  const archive = loadArchive(store, label);
  const updated = { ...archive, ...shares };
  if (JSON.stringify(updated) !== JSON.stringify(archive))
    saveState(store, datedPath(ARCHIVES, label), updated);
}

/** A closed period as it is served, or undefined when it has no archive. */
export function reportArchive(store: Store, label: string, format: HistoryFormat): Period | undefined {
  const { movedIn, own } = loadArchive(store, label);
  const period = sumPeriods(movedIn, own);
  return period && reportPeriod(period, format);
}
