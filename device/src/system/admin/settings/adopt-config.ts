import type { SettingChange } from "../../../../common/admin-api.ts";
import { joinLines, lineEndingOf } from "../../../../common/config/edit-config.ts";
import { CONFIG_KEYS, SECRET_KEYS, SETTINGS } from "../../../../common/config/keys.ts";
import { describeProblem, parseConfig } from "../../../../common/config/parse-config.ts";
import { isUnusablePassword } from "../../../../common/config/password.ts";
import { settingLine, splitSetting } from "../../../../common/config/syntax.ts";
import { decodeLines } from "../../../../common/config/text-file.ts";
import { HttpError } from "../../../../common/errors.ts";
import { writeConfigFile } from "../../../base/config/load-config.ts";
import type { Board } from "../../../board.ts";
import { HIDDEN_VALUE, hiddenLineNumber, isSuspect, storedSecrets, storedText } from "./redact.ts";
import { readStoredConfig } from "./save-settings.ts";

/** A restore keeps these with the secrets that belong to them, or the chip could come back out of reach. */
const PAIRED_KEYS: readonly string[] = Object.freeze(["wifi_ssid", "admin_user", "worker_url"]);

function suspectLine(stored: Uint8Array, number: number): string | undefined {
  const secrets = storedSecrets(stored);
  let seen = 0;
  for (const line of decodeLines(stored)) if (isSuspect(line, secrets) && ++seen === number) return line;
  return undefined;
}

function* mergedLines(
  offered: Uint8Array,
  stored: Uint8Array,
  kept: readonly string[],
): Generator<string, void> {
  let missing = kept;
  for (const line of decodeLines(offered)) {
    const [key = "", text] = splitSetting(line) ?? [];
    const number = hiddenLineNumber(line);
    if (number > 0) yield suspectLine(stored, number) ?? "";
    else if (kept.includes(key) || (text === HIDDEN_VALUE && SECRET_KEYS.includes(key))) {
      missing = missing.filter((other) => other !== key);
      yield settingLine(key, storedText(stored, key));
    } else yield line;
  }
  for (const key of missing) yield settingLine(key, storedText(stored, key));
}

/** `offered`, with what a download hid put back. From a restore, the stored secrets win even over those in it. */
function merge(offered: Uint8Array, stored: Uint8Array, isRestore: boolean): Uint8Array {
  const isKept = (key: string): boolean => key === "admin_user" || storedText(stored, key) !== "";
  const kept = isRestore ? [...PAIRED_KEYS, ...SECRET_KEYS].filter(isKept) : [];
  return joinLines(() => mergedLines(offered, stored, kept), lineEndingOf(offered));
}

/** The settings that restoring `offered` would change. */
export function previewRestore(board: Board, offered: Uint8Array): SettingChange[] {
  const stored = readStoredConfig(board);
  const { config: now } = parseConfig(stored);
  const { config: next } = parseConfig(merge(offered, stored, true));
  return CONFIG_KEYS.filter((key) => now[key] !== next[key]).map((key) => {
    const { label, isSecret } = SETTINGS[key];
    return isSecret ? [label, "", HIDDEN_VALUE] : [label, now[key], next[key]];
  });
}

/** Stores a whole `config.txt` for the next boot. Returns the mistakes in it. */
export function adoptConfig(board: Board, offered: Uint8Array, source: "upload" | "restore"): string[] {
  const merged = merge(offered, readStoredConfig(board), source === "restore");
  const { config, problems } = parseConfig(merged, board.spec);
  if (isUnusablePassword(config.admin_pass)) {
    throw new HttpError(
      400,
      "That config.txt would shut the panel: its admin_pass is missing or an example.",
    );
  }
  writeConfigFile(board, merged);
  return problems.map(describeProblem);
}
