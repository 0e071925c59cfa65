import { encodeUtf8 } from "#shared/text";
import { HttpError } from "../errors.ts";
import type { Config } from "./keys.ts";
import { MAX_CONFIG_BYTES, parseConfig } from "./parse-config.ts";
import { settingLine, splitSetting } from "./syntax.ts";
import { decodeLines } from "./text-file.ts";

/** New text for settings, as it would stand after `=`. An empty one goes back to its default. */
export type ConfigChanges = Readonly<Partial<Record<keyof Config, string>>>;

/** Joins the lines that `produce` yields. It runs twice, so that the text is in memory only once. */
export function joinLines(produce: () => Iterable<string>, ending = "\n"): Uint8Array {
  let length = 0;
  for (const line of produce()) length += encodeUtf8(line + ending).length;
  if (length > MAX_CONFIG_BYTES) {
    throw new HttpError(413, `config.txt would be longer than ${MAX_CONFIG_BYTES} bytes.`);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const line of produce()) {
    const encoded = encodeUtf8(line + ending);
    bytes.set(encoded, offset);
    offset += encoded.length;
  }
  return bytes;
}

export function lineEndingOf(bytes: Uint8Array): string {
  return bytes.includes(13) ? "\r\n" : "\n";
}

/** Keeps the line's own spacing, and a comment after the value where the parser takes it for one. */
function withValue(line: string, key: string, value: string): string {
  if (value !== value.trim() || line.trimStart().startsWith('"')) return settingLine(key, value);
  const start = /^[^=]{0,200}=[ \t]?/.exec(line)?.[0] ?? `${key}=`;
  const rest = line.slice(start.length);
  const commentAt = rest.search(/\s{1,200}#/);
  const comment = commentAt < 0 ? "" : rest.slice(commentAt);
  const parse = (text: string): string => JSON.stringify(parseConfig(encodeUtf8(text)).config);
  const isComment = comment !== "" && parse(line) === parse(line.slice(0, -comment.length));
  const kept = start + value + comment;
  return isComment && parse(kept) === parse(start + value) ? kept : start + value;
}

function* changedLines(bytes: Uint8Array, changes: ConfigChanges): Generator<string, void> {
  const keys = Object.keys(changes) as (keyof Config)[];
  let missing = keys;
  for (const line of decodeLines(bytes)) {
    const name = splitSetting(line)?.[0];
    const key = keys.find((candidate) => candidate === name);
    if (key) missing = missing.filter((other) => other !== key);
    yield key ? withValue(line, key, changes[key] ?? "") : line;
  }
  for (const key of missing) if (changes[key]) yield settingLine(key, changes[key]);
}

/** The file with `changes` made, in UTF-8. Comments, unknown lines, their order and line endings stay. */
export function editConfig(bytes: Uint8Array, changes: ConfigChanges): Uint8Array {
  return joinLines(() => changedLines(bytes, changes), lineEndingOf(bytes));
}
