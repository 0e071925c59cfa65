/** Text that is safe on one line of a mail, a header or XML: no controls and no direction overrides. */
export function oneLine(text: string, maxCharacters = Number.POSITIVE_INFINITY): string {
  const clean = text
    .replace(/[\t\n\r\u0085\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, "")
    .trim();
  const characters = [...clean];
  return characters.length > maxCharacters ? `${characters.slice(0, maxCharacters - 1).join("")}…` : clean;
}
