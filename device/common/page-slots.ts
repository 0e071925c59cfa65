import { decodeUtf8, encodeUtf8 } from "#shared/text";

// A page with slots is whole HTML, with a first line that says where the site's name, address and so on stand in it:
// `<!--slots SIZE NAME START END …-->`, in bytes after that line. The chip fills them in without searching the page.

const OPENING = "<!--slots ";
const CLOSING = "-->\n";
export const MAX_SLOT_LINE_BYTES = 400;

/** Text, or a slot with what stands there until the chip fills it. */
export type PagePart = string | { readonly slot: string; readonly text: string };

export function writeSlots(parts: readonly PagePart[]): Uint8Array<ArrayBuffer> {
  let page = "";
  let places = "";
  let size = 0;
  for (const part of parts) {
    const text = typeof part === "string" ? part : part.text;
    const start = size;
    page += text;
    size += encodeUtf8(text).length;
    if (typeof part !== "string") places += ` ${part.slot} ${start} ${size}`;
  }
  const line = OPENING + size + places + CLOSING;
  if (line.length > MAX_SLOT_LINE_BYTES) throw new Error("A page has too many slots.");
  return encodeUtf8(line + page);
}

/** The words of the first line. Undefined without one, and for a page whose size shows that it has been edited. */
export function readSlots(start: Uint8Array, fileSize: number): string[] | undefined {
  if (start[2] !== 0x2d || start[4] !== 0x73) return undefined;
  const text = decodeUtf8(start.subarray(0, MAX_SLOT_LINE_BYTES));
  const end = text.startsWith(OPENING) ? text.indexOf(CLOSING) : -1;
  if (end < 0) return undefined;
  const words = text.slice(OPENING.length, end).split(" ");
  return Number(words[0]) + end + CLOSING.length === fileSize ? words : undefined;
}
