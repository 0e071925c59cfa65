import { type Fields, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";
import { emptyTally, isTally, sumTallies, type Tally } from "./tally.ts";

const VISITORS_PATH = "/data/visitors.json";

export interface SavedVisitors {
  lastBatchId: string;
  own: Tally;
  /** HelloESP's counts stay apart, so that importing them again replaces them rather than adds to them. */
  movedIn: Tally;
}

function isSavedVisitors(state: Fields): boolean {
  return typeof state.lastBatchId === "string" && isTally(state.own) && isTally(state.movedIn);
}

export function loadVisitors(store: Store): SavedVisitors {
  const saved = loadState<SavedVisitors>(store, VISITORS_PATH, isSavedVisitors);
  return saved ?? { lastBatchId: "", own: emptyTally(), movedIn: emptyTally() };
}

export function saveVisitors(store: Store, saved: SavedVisitors): void {
  saveState(store, VISITORS_PATH, saved);
}

/** What the site shows. */
export function combined({ own, movedIn }: SavedVisitors): Tally {
  return movedIn.day > own.day ? sumTallies(own, movedIn) : sumTallies(movedIn, own);
}
