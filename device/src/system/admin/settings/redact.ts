import { joinLines, lineEndingOf } from "../../../../common/config/edit-config.ts";
import { SECRET_KEYS } from "../../../../common/config/keys.ts";
import { isConfigKey } from "../../../../common/config/parse-config.ts";
import { splitSetting } from "../../../../common/config/syntax.ts";
import { decodeLines } from "../../../../common/config/text-file.ts";
import type { Board } from "../../../board.ts";
import { readStoredConfig } from "./save-settings.ts";

/** Stands for a secret's value. Sent back, it means "keep the stored one". */
export const HIDDEN_VALUE = "(hidden)";

/** A shorter secret would be found in comments by chance. */
const MIN_SOUGHT_LENGTH = 4;

/** The text of a setting as the file has it: the last one counts. */
export function storedText(bytes: Uint8Array, key: string): string {
  let text = "";
  for (const line of decodeLines(bytes)) {
    const setting = splitSetting(line);
    if (setting?.[0] === key) text = setting[1];
  }
  return text;
}

export function storedSecrets(bytes: Uint8Array): string[] {
  return SECRET_KEYS.map((key) => storedText(bytes, key)).filter((text) => text.length >= MIN_SOUGHT_LENGTH);
}

/** A line that is not understood may be a mistyped secret, and a comment may be an old one. */
export function isSuspect(line: string, secrets: readonly string[]): boolean {
  const setting = splitSetting(line);
  if (setting) return !isConfigKey(setting[0]);
  const namesSecret = /(pass|pwd|psk|key|secret|token|mqtt)[\w ]{0,12}[=:]\s{0,200}\S|:\/\/\S{1,200}@/i.test(
    line,
  );
  return namesSecret || secrets.some((secret) => line.includes(secret));
}

/** The number of a line that stands for a suspect one, from 1; else 0. */
export function hiddenLineNumber(line: string): number {
  return Number(/^# \(hidden line (\d{1,5})\)\s{0,200}$/.exec(line)?.[1] ?? 0);
}

function* redactedLines(bytes: Uint8Array): Generator<string, void> {
  const secrets = storedSecrets(bytes);
  let hidden = 0;
  for (const line of decodeLines(bytes)) {
    const [key = "", text] = splitSetting(line) ?? [];
    if (isSuspect(line, secrets)) yield `# (hidden line ${++hidden})`;
    else yield text && SECRET_KEYS.includes(key) ? `${key}=${HIDDEN_VALUE}` : line;
  }
}

/** `config.txt` as it may leave the chip. */
export function redactedConfig(board: Board): Uint8Array {
  const bytes = readStoredConfig(board);
  return joinLines(() => redactedLines(bytes), lineEndingOf(bytes));
}
