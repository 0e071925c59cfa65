import { MAX_URL_LENGTH } from "#shared/limits";
import { decodeUtf8 } from "#shared/text";
import {
  BUCKET_COUNT,
  bucketOf,
  FIRST_CAPTURE_CODE,
  FIRST_LINE_BYTES,
  MAX_ADDED_HEADER_BYTES,
  MAX_RULE_BYTES,
  matchPattern,
  maySetHeader,
  NUMBER_DIGITS,
  RULES_FORMAT,
  RULES_PATH,
  RuleKind,
} from "../../../common/site-rules.ts";
import { isFile } from "../../base/storage/files.ts";
import { readLines } from "../../base/storage/lines.ts";
import type { ReadableVolume } from "../../board.ts";

const UNPRINTABLE = /[^ -~]/;

/** What the owner's `_redirects` and `_headers` say about one path. */
export interface Rules {
  /** A redirect's, or 200 for a rewrite. */
  status?: number;
  /** A redirect's location, or a rewrite's decoded path. */
  to?: string;
  fallback?: string;
  isHashed?: boolean;
  /** Names and values by turns. */
  readonly headers: string[];
}

export function encodePath(path: string): string {
  return encodeURI(path).replaceAll("#", "%23").replaceAll("?", "%3F");
}

/** The first bytes of a file as text, or none if it is missing. */
export function readStart(volume: ReadableVolume, path: string, maxBytes: number): string {
  if (!isFile(volume, path)) return "";
  const file = volume.openRead(path);
  try {
    const bytes = new Uint8Array(maxBytes);
    return decodeUtf8(bytes.subarray(0, file.read(bytes, 0)));
  } finally {
    file.close();
  }
}

function numberAt(firstLine: string, index: number): number {
  const start = RULES_FORMAT.length + index * NUMBER_DIGITS;
  return Number.parseInt(firstLine.slice(start, start + NUMBER_DIGITS), 36);
}

/** Whether a file may be shown under a URL that is not its own. */
export function hasRewrites(volume: ReadableVolume): boolean {
  return numberAt(readStart(volume, RULES_PATH, FIRST_LINE_BYTES), 0) === 1;
}

function fill(value: string, captures: readonly string[], isEncoded: boolean): string {
  let filled = value;
  for (let index = 0; index < captures.length; index++) {
    const capture = captures[index] ?? "";
    const mark = String.fromCharCode(FIRST_CAPTURE_CODE + index);
    if (filled.includes(mark)) filled = filled.split(mark).join(isEncoded ? encodePath(capture) : capture);
  }
  return filled;
}

/** The compiler has checked all this, but the file may have been damaged or edited since. */
function addRule(rules: Rules, fields: readonly string[], captures: readonly string[]): void {
  const kind = fields[2];
  const value = fields[3] ?? "";
  if (kind === RuleKind.hashed) rules.isHashed = true;
  else if (kind === RuleKind.fallback) rules.fallback = value;
  else if (kind === RuleKind.header) {
    const filled = fill(fields[4] ?? "", captures, true);
    const fits = JSON.stringify([rules.headers, value, filled]).length <= MAX_ADDED_HEADER_BYTES;
    if (fits && maySetHeader(value) && !UNPRINTABLE.test(filled)) rules.headers.push(value, filled);
  } else if (rules.status === undefined) {
    const status = Number(kind);
    let to = fill(value, captures, status !== 200);
    // A capture that starts with a slash must not turn a path into another site's address.
    while (to.startsWith("//")) to = to.slice(1);
    const isRedirect =
      status > 300 && status < 309 && to.length <= 2 * MAX_URL_LENGTH && !UNPRINTABLE.test(to);
    if (!isRedirect && status !== 200) return;
    rules.status = status;
    rules.to = to;
  }
}

function readSection(volume: ReadableVolume, firstLine: string, section: number, path: string, rules: Rules) {
  const start = numberAt(firstLine, section + 2);
  const end = numberAt(firstLine, section + 3);
  const longest = numberAt(firstLine, 1);
  if (!(start >= 0 && start < end && longest > 0 && longest <= MAX_RULE_BYTES)) return;
  for (const line of readLines(volume, RULES_PATH, longest, start)) {
    const { text } = line;
    if (path.startsWith(text.slice(0, text.indexOf("\t")))) {
      const fields = text.split("\t", 5);
      const captures = matchPattern(`${fields[0]}${fields[1]}`, path);
      if (captures) addRule(rules, fields, captures);
    }
    if (line.end >= end) return;
  }
}

export function findRules(volume: ReadableVolume, path: string): Rules | undefined {
  const firstLine = readStart(volume, RULES_PATH, FIRST_LINE_BYTES);
  if (!firstLine.startsWith(RULES_FORMAT)) return undefined;
  const rules: Rules = { headers: [] };
  readSection(volume, firstLine, bucketOf(path), path, rules);
  readSection(volume, firstLine, BUCKET_COUNT, path, rules);
  return rules;
}
