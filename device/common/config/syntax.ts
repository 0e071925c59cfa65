import { replaceEach } from "#shared/text";
import type { Setting } from "./setting.ts";

/**
 * Splits `key = value`. Undefined for a blank line or a comment; the key is empty where there is no `=`.
 * Quotes around the whole line keep the spaces around the value. Around a password they would be part of it.
 */
export function splitSetting(line: string): readonly [key: string, text: string] | undefined {
  const trimmed = replaceEach(line, /[^\t -~\u0080-\u{10ffff}]/gu, "").trim();
  if (trimmed === "" || /^(#|;|\/\/)/.test(trimmed)) return undefined;
  const isExact = trimmed.startsWith('"') && trimmed.endsWith('"');
  const content = isExact ? trimmed.slice(1, -1) : trimmed;
  const equals = content.indexOf("=");
  const text = content.slice(equals + 1);
  return [content.slice(0, Math.max(0, equals)).trim().toLowerCase(), isExact ? text : text.trim()];
}

/** The line that `splitSetting` reads as this key and text. */
export function settingLine(key: string, text: string): string {
  return text === text.trim() ? `${key}=${text}` : `"${key}=${text}"`;
}

const OPENING_MARKS = `"'“‘`;
const CLOSING_MARKS = `"'”’`;

/** `"Hi" said the "chip"` is two quotations, so its first and last marks are no pair. */
export function isQuoted(text: string): boolean {
  const kind = OPENING_MARKS.indexOf(text.charAt(0));
  if (text.length < 2 || kind < 0 || !CLOSING_MARKS.includes(text.slice(-1))) return false;
  const end = text.indexOf(CLOSING_MARKS.charAt(kind), 1);
  const isClosedEarly =
    end > 1 && /^\S.\W/u.test(text.slice(end - 1)) && !OPENING_MARKS.includes(text.charAt(1));
  return !(isClosedEarly && text.slice(end, -1).includes(` ${text.charAt(0)}`));
}

/** The text after `=` without the comment and the quotes that its syntax allows. */
export function bareText(text: string, syntax: Setting["syntax"]): string {
  if (syntax === "literal") return text;
  // A # between double quotes starts no comment.
  const from = text.startsWith('"') ? Math.max(0, text.indexOf('"', 1)) : 0;
  const comment = syntax === "prose" ? -1 : text.slice(from).search(/(^|\s)#/);
  const value = (comment < 0 ? text : text.slice(0, from + comment)).trim();
  return isQuoted(value) ? value.slice(1, -1) : value;
}

/** What to write after `=` for a value typed into a field, where quotes and `#` are meant. */
export function fromField(typed: string, syntax: Setting["syntax"]): string {
  const text = syntax === "literal" ? typed : typed.trim();
  return bareText(text, syntax) === text ? text : `"${text}"`;
}
