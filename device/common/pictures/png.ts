import { bytesOf, joinBytes, numberAt, textAt, uint32 } from "./bytes.ts";
import { orientationOnly } from "./exif.ts";

const SIGNATURE_BYTES = 8;
/** The chunks that affect how the pixels look, or move. */
const NEEDED = /IHDR|PLTE|IDAT|IEND|tRNS|cHRM|gAMA|iCCP|sBIT|sRGB|cICP|mDCV|cLLI|bKGD|pHYs|acTL|fcTL|fdAT/;
const MAX_TEXT_BYTES = 2 ** 20;

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
  readonly whole: Uint8Array;
}

function* eachChunk(bytes: Uint8Array): Generator<Chunk, void> {
  for (let at = SIGNATURE_BYTES, type = ""; at < bytes.length && type !== "IEND"; ) {
    const end = at + 8 + numberAt(bytes, at, 4);
    type = textAt(bytes, at + 4, 4);
    yield { type, data: bytes.subarray(at + 8, end), whole: bytes.subarray(at, end + 4) };
    at = end + 4;
  }
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The same pixels, colours and orientation, with no other metadata and nothing after the image. */
export function barePng(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const parts = [bytes.subarray(0, SIGNATURE_BYTES)];
  for (const { type, data, whole } of eachChunk(bytes)) {
    if (NEEDED.test(type)) parts.push(whole);
    const exif = type === "eXIf" && orientationOnly(data);
    if (!exif) continue;
    const chunk = joinBytes([bytesOf(type), exif]);
    parts.push(uint32(exif.length), chunk, uint32(crc32(chunk)));
  }
  return joinBytes(parts);
}

async function inflate(packed: Uint8Array): Promise<string> {
  const stream = new Blob([new Uint8Array(packed)]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.getReader();
  let text = "";
  while (text.length < MAX_TEXT_BYTES) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) break;
    text += textAt(value, 0, value.length);
  }
  return text;
}

/** The text chunks, which hide their contents from a search: they may be packed, and EXIF is in hexadecimal there. */
export async function* readPngTexts(bytes: Uint8Array): AsyncGenerator<[key: string, content: Uint8Array]> {
  for (const { type, data } of eachChunk(bytes)) {
    if (!/tEXt|zTXt|iTXt/.test(type)) continue;
    const keyEnd = data.indexOf(0);
    const isPacked = type === "zTXt" || (type === "iTXt" && data[keyEnd + 1] === 1);
    // An iTXt has two flags, a language and a translated key before its text.
    const before =
      type === "iTXt" ? data.indexOf(0, data.indexOf(0, keyEnd + 3) + 1) : keyEnd + Number(isPacked);
    const text = isPacked
      ? await inflate(data.subarray(before + 1))
      : textAt(data, before + 1, MAX_TEXT_BYTES);
    const key = textAt(data, 0, keyEnd);
    const digits = key.startsWith("Raw profile") && text.replace(/^\s*\S+\s+\d+|\s/g, "").match(/../g);
    yield [key, digits ? Uint8Array.from(digits, (pair) => Number.parseInt(pair, 16)) : bytesOf(text)];
  }
}
