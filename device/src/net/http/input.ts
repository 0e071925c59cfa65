import { replaceEach } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import type { Request } from "./message.ts";

const AMBIGUOUS_PATH = /[^ -~\u0080-\u{10ffff}]|\\|\/\.\.?(\/|$)/u;

function decodeComponent(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw new HttpError(400, "The request is not valid percent-encoded UTF-8.");
  }
}

/** Decodes a URL's path, and refuses any that could name a file in a second way. */
export function decodePath(encoded: string): string {
  const path = decodeComponent(encoded);
  if (!path.startsWith("/") || AMBIGUOUS_PATH.test(path)) {
    throw new HttpError(400, "The path is not valid.");
  }
  if (path.includes("//")) throw new HttpError(404, "Not found.");
  return path;
}

/** The first value of `name` in a query or a form body. */
export function parameter(encoded: string, name: string): string | undefined {
  for (let start = 0; start < encoded.length; ) {
    const separator = encoded.indexOf("&", start);
    const end = separator < 0 ? encoded.length : separator;
    const nameEnd = start + name.length;
    if (encoded.startsWith(name, start) && (nameEnd === end || encoded[nameEnd] === "=")) {
      return decodeComponent(replaceEach(encoded.slice(nameEnd + 1, end), "+", " "));
    }
    start = end + 1;
  }
  return undefined;
}

/** Reads a small body whole, and refuses a longer one with 413. */
export async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  const declared = Number(request.header("content-length") ?? 0);
  let bytes = new Uint8Array(0);
  let count = 0;
  const makeRoom = (size: number): void => {
    if (size > maxBytes) throw new HttpError(413, `The request is longer than ${maxBytes} bytes.`);
    if (!(size > bytes.length)) return;
    const grown = new Uint8Array(size);
    grown.set(bytes);
    bytes = grown;
  };
  makeRoom(declared);
  await request.readBody((piece) => {
    makeRoom(count + piece.length);
    bytes.set(piece, count);
    count += piece.length;
  });
  return bytes.subarray(0, count);
}

/** Strict, since XS takes three bytes of heap for each invalid byte, and two for each NUL. */
export function decodeText(body: Uint8Array): string {
  try {
    if (!body.includes(0)) return new TextDecoder("utf-8", { fatal: true }).decode(body);
  } catch {
    // Refused below.
  }
  throw new HttpError(400, "The request's body is not UTF-8 text.");
}

/** Reads a small body as text. Pass a form's text to `parameter`. */
export async function readText(request: Request, maxBytes: number): Promise<string> {
  return decodeText(await readBytes(request, maxBytes));
}
