import { replaceEach } from "#shared/text";

/** Keeps text as typed, but for control characters, direction overrides and what XML cannot hold. */
export function stripControls(typed: string): string {
  const oneLine = replaceEach(typed, /\r\n|[\t\n\r\u2028\u2029]/g, " ");
  return replaceEach(oneLine, /[^ -~\u00a0-\ufffd\u{10000}-\u{10ffff}]|[\u202a-\u202e\u2066-\u2069]/gu, "");
}

export function cleanText(typed: string): string {
  return stripControls(typed).trim();
}

export function countCharacters(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}
