import { checkChanges } from "../../../../common/config/check-changes.ts";
import { type ConfigChanges, editConfig } from "../../../../common/config/edit-config.ts";
import { readConfigFile, writeConfigFile } from "../../../base/config/load-config.ts";
import type { Board } from "../../../board.ts";

export function readStoredConfig(board: Board): Uint8Array {
  return readConfigFile(board) ?? new Uint8Array(0);
}

/** Stores `changes` for the next boot, unless `checkChanges` finds mistakes. Returns those. */
export function saveSettings(board: Board, changes: ConfigChanges): string[] {
  const stored = readStoredConfig(board);
  const mistakes = checkChanges(changes, stored, board.spec);
  if (mistakes.length === 0) writeConfigFile(board, editConfig(stored, changes));
  return mistakes;
}
