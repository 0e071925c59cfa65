import { isRecord, parseJson } from "#shared/json";
import { decodeUtf8 } from "#shared/text";
import type { Volume } from "../../board.ts";
import type { Core } from "../core.ts";
import { readSmallFile, removeIfPresent } from "../storage/files.ts";
import { replaceKeepingOld } from "../storage/replace.ts";
import { CARD_FORMAT, checkCardFormat, refuseNewerFormat, stampCardFormat } from "./version.ts";

export type Store = Pick<Core, "storage" | "log">;
export type Fields = Readonly<Record<string, unknown>>;

const MAX_STATE_BYTES = 8192;

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function parse(volume: Volume, path: string): unknown {
  try {
    const bytes = readSmallFile(volume, path, MAX_STATE_BYTES);
    return bytes && parseJson(decodeUtf8(bytes));
  } catch (error) {
    // A card that fails to answer says nothing about the file.
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function readCopy<State>(store: Store, path: string, isValid: (state: Fields) => boolean): State | undefined {
  const { volume } = store.storage;
  if (!volume.stat(path)) return undefined;
  const state = parse(volume, path);
  if (isRecord(state)) {
    if (typeof state.version === "number") refuseNewerFormat(path, state.version);
    if (isValid(state)) return state as State;
  }
  store.log.write("card", `${path} is damaged; it is kept as ${path}.damaged`);
  removeIfPresent(volume, `${path}.damaged`);
  volume.rename(path, `${path}.damaged`);
  return undefined;
}

/**
 * Reads what `saveState` wrote, or else the copy before it. A damaged copy is logged and set aside. Undefined
 * when there is no good copy; throws when the card fails or has a newer format.
 */
export function loadState<State>(
  store: Store,
  path: string,
  isValid: (state: Fields) => boolean,
): State | undefined {
  checkCardFormat(store.storage.volume);
  const state = readCopy<State>(store, path, isValid);
  if (state) return state;
  const before = readCopy<State>(store, `${path}.bak`, isValid);
  // Backups leave out a `.bak`, and the next save may be months away.
  if (before) store.storage.volume.rename(`${path}.bak`, path);
  return before;
}

/** Replaces a small JSON file and keeps the copy before it. The last step commits: a throw means "not saved". */
export function saveState({ storage: { volume } }: Store, path: string, state: object): void {
  stampCardFormat(volume);
  replaceKeepingOld(volume, path, `${JSON.stringify({ ...state, version: CARD_FORMAT })}\n`);
}
