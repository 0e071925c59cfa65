import { normalizeCountry } from "#shared/messages";
import { isBlank, parseCount, splitCells } from "../../base/card-format/cells.ts";
import { readLines } from "../../base/storage/lines.ts";
import { isDate } from "../../base/time/calendar.ts";
import { addCountry } from "../../site/visitors/countries.ts";
import { type Destination, readOriginalText, reject } from "./originals.ts";

const MAX_ROW_LENGTH = 128;

/** `visitors.txt`. */
export function importTotal({ store, visitors }: Destination, path: string): boolean {
  const text = readOriginalText(store.storage.volume, path);
  const total = parseCount(text);
  if (total === undefined) return reject(store, path, `"${text}" is not a count such as 1042`);
  visitors.addImported({ total });
  return true;
}

/** `daily.txt`. */
export function importDay({ store, visitors }: Destination, path: string): boolean {
  const text = readOriginalText(store.storage.volume, path);
  const [day = "", count, ...rest] = text.length > MAX_ROW_LENGTH ? [] : splitCells(text);
  const dayCount = parseCount(count);
  if (!isDate(day) || dayCount === undefined || !isBlank(rest)) {
    return reject(store, path, `"${text}" is not a date and a count such as 2026-04-20,37`);
  }
  visitors.addImported({ day, dayCount });
  return true;
}

/** `countries.csv`. An empty file is a good one: HelloESP's reset leaves it so. */
export function* importCountries({ store, visitors }: Destination, path: string): Generator<"", boolean> {
  let countries = "";
  let lineNumber = 0;
  let hasBadRow = false;
  for (const line of readLines(store.storage.volume, path, MAX_ROW_LENGTH)) {
    lineNumber++;
    const [code = "", cell = "", ...rest] = splitCells(line.text);
    const count = parseCount(cell);
    if (count !== undefined && /^(?:[A-Z][A-Z\d]|\?\?)$/i.test(code) && isBlank(rest)) {
      if (count > 0) countries = addCountry(countries, normalizeCountry(code.toUpperCase()), count);
    } else if (line.tooLong || !isBlank([code, cell, ...rest])) {
      hasBadRow = true;
      reject(store, `${path} line ${lineNumber}`, `"${line.text}" is not a code and a count such as DE,12`);
    }
    yield "";
  }
  if (hasBadRow && !countries) return false;
  visitors.addImported({ countries });
  return true;
}
