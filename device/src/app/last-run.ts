import { isRecord } from "#shared/json";
import { readReplacedJson, replaceFile } from "../base/storage/replace.ts";
import type { Board } from "../board.ts";
import { readRecord, UNFINISHED } from "../system/update/record.ts";

const PATH = "/app-run.json";
const MAX_FILE_BYTES = 512;

/** What flash holds about the app that the chip last booted with. */
export interface AppRun {
  readonly hash: string;
  /** Why it does not run, or empty. */
  readonly stopped: string;
  /** The chip has already given it a second try by itself. */
  readonly wasRetried: boolean;
}

export interface AppBoot extends AppRun {
  /** The crash before this boot is put down to the app. */
  readonly isBlamed: boolean;
}

// Neither of these throws: a flash that fails must not be a reason not to boot.

function readRun({ flash }: Board): Partial<AppRun> {
  try {
    const stored = readReplacedJson(flash, PATH, MAX_FILE_BYTES);
    return isRecord(stored) ? stored : {};
  } catch {
    return {};
  }
}

/** Writes only a change. */
export function saveRun(board: Board, hash: string, stopped = "", wasRetried = false): void {
  try {
    const content = JSON.stringify({ hash, stopped, wasRetried });
    if (content !== JSON.stringify(readRun(board))) replaceFile(board.flash, PATH, content);
  } catch (error) {
    board.system.print(`the app's state cannot be saved: ${error}`);
  }
}

/**
 * Call before all else. Says whether this boot goes without the app. Nothing tells whose code a crash was in, so
 * the app is the first suspect. As with safe mode, a power cut makes a new start.
 */
export function judgeLastRun(board: Board, hash: string): AppBoot {
  const { resetReason } = board.system;
  const last = readRun(board);
  const isSameApp = (last.hash ?? hash) === hash && resetReason !== "power-on";
  let stopped = (isSameApp && last.stopped) || "";
  const wasRetried = isSameApp && last.wasRetried === true;
  const hasCrashed = resetReason === "crash" || resetReason === "watchdog";
  // A crash during an update is the upload's, or another image's that the rollback has dealt with.
  const update = readRecord(board.flash);
  const wasUpdating = update?.outcome === "pending" || update?.reason === UNFINISHED;
  const isBlamed = isSameApp && hasCrashed && !stopped && !wasUpdating;
  if (isBlamed) {
    stopped =
      resetReason === "watchdog"
        ? "The chip hung while the app ran, as it does in an endless loop."
        : "The chip crashed while the app ran, as it does when memory or the stack runs out.";
  }
  saveRun(board, hash, stopped, wasRetried);
  return { hash, stopped, wasRetried, isBlamed };
}
