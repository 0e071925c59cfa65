import { normalizeCountry, UNKNOWN_COUNTRY } from "#shared/messages";
import { element } from "./dom.ts";

const FLAG_LETTER_OFFSET = 0x1f1e6 - "A".charCodeAt(0);
const names = new Intl.DisplayNames("en", { type: "region" });

export function isCountry(code: string): boolean {
  return normalizeCountry(code) !== UNKNOWN_COUNTRY;
}

export function countryName(code: string): string {
  return (isCountry(code) && names.of(code)) || "Somewhere";
}

/** The flag as an emoji, so that it costs no request. It is decoration: put the name beside it. */
export function flag(code: string): HTMLElement {
  const emoji = isCountry(code)
    ? String.fromCodePoint(...[...code].map((letter) => letter.charCodeAt(0) + FLAG_LETTER_OFFSET))
    : "🌐";
  return element("span", { class: "flag", "aria-hidden": "true" }, emoji);
}
