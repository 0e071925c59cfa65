import { decodeUtf8 } from "#shared/text";

/** More than any line that is used. Decoding a longer one, as in a damaged file, could fill the heap at each boot. */
const MAX_LINE_BYTES = 2056;

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Notepad marks UTF-16 with a byte-order mark; without one, the zero half of an ASCII character tells. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  return "utf-8";
}

/** The code unit at `offset`: a byte of UTF-8, or two of UTF-16. */
export function unitAt(bytes: Uint8Array, offset: number, encoding: Encoding): number {
  const first = bytes[offset] ?? 0;
  if (encoding === "utf-8") return first;
  const second = bytes[offset + 1] ?? 0;
  return encoding === "utf-16le" ? first + second * 256 : first * 256 + second;
}

function decodeLine(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === "utf-8") return decodeUtf8(bytes);
  let line = "";
  for (let offset = 0; offset + 1 < bytes.length; offset += 2) {
    let code = unitAt(bytes, offset, encoding);
    const next = unitAt(bytes, offset + 2, encoding);
    if (code >> 10 === 0x36 && next >> 10 === 0x37) {
      code = 0x10000 + ((code & 0x3ff) << 10) + (next & 0x3ff);
      offset += 2;
    }
    line += String.fromCodePoint(code >> 11 === 0x1b ? 0xfffd : code);
  }
  return line;
}

/**
 * Yields the lines of a small text file as any editor saves it: UTF-8 or UTF-16, with or without a
 * byte-order mark, with LF, CRLF or CR. Bytes of another encoding become U+FFFD, and a very long line is cut.
 */
export function* decodeLines(bytes: Uint8Array): Generator<string, void> {
  const encoding = detectEncoding(bytes);
  const step = encoding === "utf-8" ? 1 : 2;
  for (let start = 0; start < bytes.length; ) {
    let end = start;
    while (end < bytes.length && unitAt(bytes, end, encoding) !== 10 && unitAt(bytes, end, encoding) !== 13) {
      end += step;
    }
    const line = decodeLine(bytes.subarray(start, Math.min(end, start + MAX_LINE_BYTES)), encoding);
    yield line.startsWith("\ufeff") ? line.slice(1) : line;
    const isCrLf = unitAt(bytes, end, encoding) === 13 && unitAt(bytes, end + step, encoding) === 10;
    start = end + (isCrLf ? 2 * step : step);
  }
}
