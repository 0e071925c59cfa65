import { MAX_URL_LENGTH } from "#shared/limits";
import { decodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";

export const MAX_HEAD_BYTES = 16_384;
const MAX_HEADER_COUNT = 100;
const MAX_LINE_LENGTH = MAX_URL_LENGTH + 32;
const MAX_KEPT_LENGTH = 1024;
const MAX_REFERER_LENGTH = 80;
const NOT_IN_TARGET = /[^!-~]/;
const NOT_IN_NAME = /[^\w!#$%&'*+.^`|~-]/;
const NOT_IN_VALUE = /[^\t -~\u0080-\u00ff]/;

/** All other headers are skipped unread, so that a long cookie meant for another device costs nothing. */
const KEPT_HEADERS: readonly string[] = Object.freeze([
  "accept",
  "accept-encoding",
  "authorization",
  "cf-connecting-ip",
  "connection",
  "content-length",
  "content-type",
  "expect",
  "forwarded",
  "host",
  "if-modified-since",
  "if-none-match",
  "if-range",
  "origin",
  "range",
  "sec-fetch-mode",
  "sec-fetch-site",
  "sec-websocket-key",
  "sec-websocket-version",
  "transfer-encoding",
  "upgrade",
  "x-forwarded-for",
]);

/** A character for each byte. XS searches a string many times faster than it does bytes. */
function decodeLatin1(bytes: Uint8Array): string {
  const ascii = decodeUtf8(bytes);
  if (ascii.length === bytes.length && !ascii.includes("\ufffd")) return ascii;
  let text = "";
  // In short runs, since each argument takes a slot of the chip's small stack.
  for (let from = 0; from < bytes.length; from += 32) {
    text += String.fromCharCode(...bytes.subarray(from, from + 32));
  }
  return text;
}

/** Reads an HTTP/1.x request head from pieces of any size, in bounded memory. Refusals are `HttpError`s. */
export class HeadParser {
  method = "";
  target = "";
  isHttp11 = true;
  isComplete = false;
  receivedBytes = 0;
  /** `\nname:value` for each kept header: one string costs fewer slots than an object. */
  #headers = "";
  #line = "";
  #lineOverflowed = false;
  #headerCount = 0;

  /** Returns how many bytes belonged to the head. */
  feed(bytes: Uint8Array): number {
    const text = decodeLatin1(bytes);
    const { length } = text;
    let start = 0;
    while (start < length && !this.isComplete) {
      const newline = text.indexOf("\n", start);
      const end = newline < 0 ? length : newline + 1;
      this.receivedBytes += end - start;
      this.#extendLine(text.slice(start, newline < 0 ? end : newline));
      if (this.receivedBytes > MAX_HEAD_BYTES) throw new HttpError(431, "The request's head is too long.");
      if (newline >= 0) this.#endLine();
      start = end;
    }
    return start;
  }

  header(name: string): string | undefined {
    const start = this.#headers.indexOf(`\n${name}:`);
    if (start < 0) return undefined;
    const end = this.#headers.indexOf("\n", start + 1);
    return this.#headers.slice(start + name.length + 2, end < 0 ? undefined : end);
  }

  /** The body's length, which this server must know beforehand. */
  bodyLength(): number {
    if (this.header("transfer-encoding") !== undefined) throw new HttpError(411, "Send a Content-Length.");
    const declared = this.header("content-length");
    if (declared === undefined) return 0;
    if (!/^\d{1,12}$/.test(declared)) throw new HttpError(400, "The Content-Length is not valid.");
    return Number(declared);
  }

  #extendLine(part: string): void {
    this.#line += part;
    if (this.#line.length <= MAX_LINE_LENGTH) return;
    this.#line = this.#line.slice(0, MAX_LINE_LENGTH);
    if (!this.method) throw new HttpError(414, "The address is too long.");
    this.#lineOverflowed = true;
  }

  #endLine(): void {
    const line = this.#line.endsWith("\r") ? this.#line.slice(0, -1) : this.#line;
    if (!this.method) {
      if (line) this.#readRequestLine(line);
    } else if (line) this.#readHeader(line);
    else if (this.isHttp11 && this.header("host") === undefined) throw new HttpError(400, "Send a Host.");
    else this.isComplete = true;
    this.#line = "";
    this.#lineOverflowed = false;
  }

  #readRequestLine(line: string): void {
    // No pattern repeats over the target: XS would take 60 bytes of C heap for each of its characters.
    const { 0: method = "", 1: target = "", 2: version = "", 3: rest } = line.split(" ", 4);
    const isUsual = method === "GET" && version === "HTTP/1.1";
    const isFramed = isUsual || (/^[A-Z]{1,16}$/.test(method) && /^HTTP\/\d\.\d$/.test(version));
    const isValid = isFramed && target !== "" && !NOT_IN_TARGET.test(target);
    if (!isValid || rest !== undefined) throw new HttpError(400, "The request line is not valid.");
    if (!version.startsWith("HTTP/1.")) throw new HttpError(505, "This server speaks HTTP/1.1.");
    if (target.length > MAX_URL_LENGTH) throw new HttpError(414, "The address is too long.");
    this.method = method;
    this.target = target;
    this.isHttp11 = version !== "HTTP/1.0";
  }

  #readHeader(line: string): void {
    if (++this.#headerCount > MAX_HEADER_COUNT) throw new HttpError(431, "There are too many headers.");
    const name = line.slice(0, Math.max(0, line.indexOf(":"))).toLowerCase();
    if (!KEPT_HEADERS.includes(name)) {
      // Only its origin matters, and a long one is no reason to refuse.
      if (name === "referer" && this.header(name) === undefined)
        this.#headers += `\n${name}:${line.slice(name.length + 1, MAX_REFERER_LENGTH).trim()}`;
      if (!name || NOT_IN_NAME.test(name)) throw new HttpError(400, "A header is not valid.");
      return;
    }
    const value = line.slice(name.length + 1).trim();
    if (NOT_IN_VALUE.test(value)) throw new HttpError(400, "A header is not valid.");
    if (this.header(name) === undefined) this.#headers += `\n${name}:${value}`;
    else if (name === "host" || name === "content-length" || name === "origin" || name === "authorization") {
      throw new HttpError(400, `There is more than one ${name} header.`);
    }
    if (this.#lineOverflowed || this.#headers.length > MAX_KEPT_LENGTH) {
      throw new HttpError(431, "The headers are too long.");
    }
  }
}
