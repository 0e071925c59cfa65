import type { Draft } from "./entry.ts";

/** What a search takes for the same letter. A table, since `normalize` would cost the chip Unicode's whole data. */
const VARIANTS: Readonly<Record<string, string>> = Object.freeze({
  // Combining marks, such as the dot that a lowercase İ keeps.
  "": "\u0300\u0301\u0302\u0303\u0307\u0308\u030a\u030c\u0327",
  a: "àáâãäåăą",
  c: "çćč",
  e: "èéêëęě",
  g: "ğ",
  i: "ìíîïı",
  l: "ł",
  n: "ñńň",
  o: "òóôõöøő",
  r: "ř",
  s: "śşšș",
  ss: "ß",
  t: "ţťț",
  u: "ùúûüůű",
  y: "ýÿ",
  z: "źżž",
  α: "ά",
  ε: "έ",
  η: "ή",
  ι: "ίϊΐ",
  ο: "ό",
  σ: "ς",
  υ: "ύϋΰ",
  ω: "ώ",
  е: "ё",
  "'": "’",
});
const BEYOND_ASCII = /[^ -~]/;

/** Text without its case and accents. Given a `needle`, it spares the letters that cannot be part of a match. */
export function fold(text: string, needle?: string): string {
  let folded = text.toLowerCase();
  if (!BEYOND_ASCII.test(folded)) return folded;
  for (const plain in VARIANTS) {
    if (needle?.includes(plain.slice(0, 1)) === false) continue;
    const variants = VARIANTS[plain] ?? "";
    for (let at = 0; at < variants.length; at++) {
      if (folded.includes(variants.charAt(at))) folded = folded.replaceAll(variants.charAt(at), plain);
    }
  }
  return folded;
}

/** `needle` is folded. Every entry mentions an empty one. */
export function mentions({ name, message }: Draft, needle: string): boolean {
  return !needle || fold(message, needle).includes(needle) || fold(name, needle).includes(needle);
}
