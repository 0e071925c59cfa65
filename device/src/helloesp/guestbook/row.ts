import { normalizeCountry } from "#shared/messages";
import { encodeUtf8 } from "#shared/text";
import { cleanText } from "../../base/clean-text.ts";
import { sha256 } from "../../base/crypto.ts";
import type { Crypto } from "../../board.ts";
import { DELETED, draftProblem, type Entry, idFrom, isId, parseStatus } from "../../site/guestbook/entry.ts";

const COLUMNS_BEFORE_IDS = 5;
const COLUMNS_WITH_REPLIES = 7;

/** HelloESP never quotes, and stores no comma or double quote. A spreadsheet may have added them since. */
function splitRow(row: string): string[] {
  const separator = /[,;\t]/.exec(row)?.[0] ?? ",";
  const cells: string[] = [];
  let open = "";
  for (const part of row.split(separator, 64)) {
    const cell = open + part;
    const isQuoted = cell.trimStart().startsWith('"');
    open = isQuoted && cell.replace(/[^"]/g, "").length % 2 === 1 ? cell + separator : "";
    if (!open) cells.push(cleanText(isQuoted ? cell.trim().slice(1, -1).replaceAll('""', '"') : cell));
  }
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** The first schema has no ids. This one is the same each time that the row is read. */
function deriveId(crypto: Crypto, identity: string): string {
  return idFrom(sha256(crypto, encodeUtf8(identity)));
}

/** Reads a row of any schema, which its column count gives away, or says what is wrong with it. */
export function parseRow(row: string, crypto: Crypto): Entry | string {
  const cells = splitRow(row);
  if (cells.length < COLUMNS_BEFORE_IDS || cells.length > COLUMNS_WITH_REPLIES) {
    return `it has ${cells.length} columns, not 5, 6 or 7`;
  }
  const status = parseStatus(cells.pop()?.replace(/\.0{1,9}$/, ""));
  if (status === undefined) return "its last column is not a status from 0 to 3";
  const [time = "", country, name = "", message = "", givenId, parentId = ""] = cells;
  if (!/^(unknown|\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d{4})$/.test(time)) {
    return "its time is not like 2026-04-20T09:05:00-0600";
  }
  const id = givenId?.toLowerCase() || deriveId(crypto, cells.join());
  if (!isId(id)) return "its id is not eight letters and digits";
  const entry = { id, status, time, country: normalizeCountry(country), reply_to: parentId.toLowerCase() };
  if (status === DELETED) return { ...entry, name: "", message: "" };
  const whole = { ...entry, name, message };
  return draftProblem(whole) ?? whole;
}
