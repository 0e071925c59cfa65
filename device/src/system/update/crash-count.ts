import { isRecord } from "#shared/json";
import { isCount } from "../../base/card-format/state-file.ts";
import type { Core } from "../../base/core.ts";
import { removeIfPresent } from "../../base/storage/files.ts";
import { readReplacedJson, replaceFile } from "../../base/storage/replace.ts";
import type { Board, Volume } from "../../board.ts";

export const CRASHES_FOR_SAFE_MODE = 3;

/** A run that lasts this long did not crash at boot. */
export const STABLE_MS = 120_000;

const COUNT_PATH = "/crashes.json";
const COUNT_FORMAT = 1;
const MAX_COUNT_BYTES = 256;

// Neither of these throws: a flash that fails must not be one more reason not to boot.

function readCount(flash: Volume): number {
  try {
    const stored = readReplacedJson(flash, COUNT_PATH, MAX_COUNT_BYTES);
    return isRecord(stored) && stored.version === COUNT_FORMAT && isCount(stored.count) ? stored.count : 0;
  } catch {
    return 0;
  }
}

/** Writes only a change, so that neither healthy boots nor endless crashes wear the flash. */
function storeCount({ flash, system }: Board, count: number): void {
  try {
    if (count === readCount(flash)) return;
    if (count > 0) replaceFile(flash, COUNT_PATH, JSON.stringify({ version: COUNT_FORMAT, count }));
    else {
      removeIfPresent(flash, `${COUNT_PATH}.bak`);
      flash.remove(COUNT_PATH);
    }
  } catch (error) {
    system.print(`crashes cannot be counted: ${error}`);
  }
}

/** Counts a run that ends in a fault of the firmware's own. */
export function countCrash(board: Board): void {
  storeCount(board, Math.min(CRASHES_FOR_SAFE_MODE, readCount(board.flash) + 1));
}

/**
 * Call before all else. Counts how the last run ended, and says whether to start in safe mode. A crash that is put
 * down to the app does not count: booting without the app is its cure.
 */
export function needsSafeMode(board: Board, isAppBlamed = false): boolean {
  const { resetReason } = board.system;
  if (resetReason === "power-on") storeCount(board, 0);
  else if (!isAppBlamed && (resetReason === "crash" || resetReason === "watchdog")) countCrash(board);
  // A new image must show that all of it works, and has the old one to fall back on.
  return readCount(board.flash) >= CRASHES_FOR_SAFE_MODE && !board.update.isOnTrial();
}

/** Lets the next boot be a normal one. A single crash then brings safe mode back. */
export function allowNormalBoot(board: Board): void {
  storeCount(board, Math.min(CRASHES_FOR_SAFE_MODE - 1, readCount(board.flash)));
}

export function forgetCrashesOnceStable({ board, timers }: Pick<Core, "board" | "timers">): void {
  if (readCount(board.flash) > 0) timers.after(STABLE_MS, "boot", () => storeCount(board, 0));
}
