import { UNKNOWN_COUNTRY } from "#shared/messages";

// Counts by country are one string, such as `DE12??3US40`: an object would cost the chip a slot a country.

/** There are about 250 codes. Past this many, a new one counts as unknown. */
const MAX_COUNTRIES = 300;
const CODE_LENGTH = 2;

function endOfEntry(packed: string, start: number): number {
  let end = start + CODE_LENGTH;
  while (packed.charCodeAt(end) >= 48 && packed.charCodeAt(end) <= 57) end++;
  return end;
}

export function isPackedCountries(packed: unknown): packed is string {
  return typeof packed === "string" && packed.replace(/(?:[A-Z]{2}|\?\?)\d{1,15}/g, "") === "";
}

function countEntries(packed: string): number {
  let count = 0;
  for (let start = 0; start < packed.length; start = endOfEntry(packed, start)) count++;
  return count;
}

/** "Unknown" is no country. */
export function countCountries(packed: string): number {
  return countEntries(packed) - (packed.includes(UNKNOWN_COUNTRY) ? 1 : 0);
}

/** In the order in which they were first seen. */
export function* eachCountry(packed: string): Generator<readonly [code: string, count: number], void> {
  for (let start = 0; start < packed.length; ) {
    const end = endOfEntry(packed, start);
    yield [packed.slice(start, start + CODE_LENGTH), Number(packed.slice(start + CODE_LENGTH, end))];
    start = end;
  }
}

export function addCountry(packed: string, code: string, count: number): string {
  const start = packed.indexOf(code);
  if (start < 0) {
    const mayBeFull = packed.length >= MAX_COUNTRIES * (CODE_LENGTH + 1) && code !== UNKNOWN_COUNTRY;
    if (mayBeFull && countEntries(packed) >= MAX_COUNTRIES) return addCountry(packed, UNKNOWN_COUNTRY, count);
    return packed + code + count;
  }
  const end = endOfEntry(packed, start);
  const sum = Number(packed.slice(start + CODE_LENGTH, end)) + count;
  return packed.slice(0, start + CODE_LENGTH) + sum + packed.slice(end);
}

export function mergeCountries(packed: string, more: string): string {
  if (!packed) return more;
  let merged = packed;
  for (const [code, count] of eachCountry(more)) merged = addCountry(merged, code, count);
  return merged;
}
