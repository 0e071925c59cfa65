import { type ConfigChanges, editConfig } from "../../../../common/config/edit-config.ts";
import { findMistakes } from "../../../../common/config/parse-config.ts";
import { isUnusablePassword } from "../../../../common/config/password.ts";
import { readConfigFile, writeConfigFile } from "../../../base/config/load-config.ts";
import type { Board } from "../../../board.ts";

export function readStoredConfig(board: Board): Uint8Array {
  return readConfigFile(board) ?? new Uint8Array(0);
}

function checkText(key: string, value: string): string | undefined {
  if (/[^ -~\u0080-\u{10ffff}]|[\u2028\u2029]/u.test(value)) return `${key} must be one line of text`;
  if (value !== value.trim()) return `${key} cannot start or end with a space`;
  const isShut = key === "admin_pass" && isUnusablePassword(value);
  return isShut ? "admin_pass must not be empty or an example" : undefined;
}

/**
 * Stores `changes` for the next boot, unless they add a mistake to the file. Returns the mistakes, each a
 * sentence that starts with its key and quotes no secret; with any, nothing was stored.
 */
export function saveSettings(board: Board, changes: ConfigChanges): string[] {
  const unfit = Object.entries(changes).flatMap(([key, value]) => checkText(key, value) ?? []);
  if (unfit.length > 0) return unfit;
  const stored = readStoredConfig(board);
  const known = findMistakes(stored).map(({ message }) => message);
  const edited = editConfig(stored, changes);
  // The changes are also read alone, since a file's old mistakes can crowd new ones out of its list.
  const alone = findMistakes(editConfig(new Uint8Array(0), changes))
    .map(({ message }) => message)
    .filter((message) => !/ needs | is also /.test(message));
  const added = findMistakes(edited)
    .map(({ message }) => message)
    .filter((message) => !known.includes(message) && !alone.includes(message));
  if (alone.length + added.length === 0) writeConfigFile(board, edited);
  return [...alone, ...added];
}
