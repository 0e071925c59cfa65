// Reads the short ASCII rows of counters and logs as editors and spreadsheets save them.

import { replaceEach } from "#shared/text";

/** What no row has that a firmware wrote. */
const NEEDS_CARE = /[^!#-:<-~]/;

/** Drops a byte-order mark, the zero bytes of UTF-16 and surrounding space. */
export function plainText(text: string): string {
  // Read as UTF-8, the mark of UTF-16 is two invalid bytes.
  return replaceEach(text.startsWith("\ufffd\ufffd") ? text.slice(2) : text, "\0", "").trim();
}

function separatorOf(text: string): string {
  if (text.includes(";")) return ";";
  return text.includes("\t") && !/,\s|\s,/.test(text) ? "\t" : ",";
}

function withDecimalPoints(text: string): string {
  return text.replaceAll(",", ".");
}

/** Splits at commas, semicolons or tabs. A comma that does not separate is taken as a decimal point. */
export function splitCells(row: string): string[] {
  if (!NEEDS_CARE.test(row)) return row.split(",");
  const text = plainText(row);
  const separator = separatorOf(text);
  const unquoted = text
    .split('"')
    .map((part, index) => (separator !== "," || index % 2 === 1 ? withDecimalPoints(part) : part));
  return unquoted
    .join("")
    .split(separator)
    .map((cell) => cell.trim());
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === "");
}

/** Takes `1042` and `1042.0`, but not `1.042`, which could be a thousand or one. */
export function parseCount(cell: string | undefined): number | undefined {
  return cell !== undefined && /^\d{1,12}(\.00?)?$/.test(cell) ? Number(cell) : undefined;
}
