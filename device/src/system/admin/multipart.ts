import { decodeUtf8, encodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import type { Request } from "../../net/http/message.ts";

/** For a line of a part's head, and for a field's value. */
const MAX_TEXT_BYTES = 512;
const MAX_HEAD_LINES = 48;
const CARRIAGE_RETURN = 13;
const LINE_FEED = 10;
const HYPHEN = 45;

/** Hears an upload as it arrives. Throwing from any method ends it. */
export interface UploadListener {
  /** A form field, which may come before the file or after it. */
  onField(name: string, value: string): void;
  /** Called once. The name is the sender's, unchecked, and undefined for a raw body. */
  onFile(name: string | undefined): void;
  /** The piece is only valid during the call. */
  onData(piece: Uint8Array): void;
}

function malformed(reason: string): HttpError {
  return new HttpError(400, `The upload is not valid: ${reason}.`);
}

function attribute(line: string, pattern: RegExp): string | undefined {
  const match = pattern.exec(line);
  return match ? (match[1] ?? match[2]) : undefined;
}

class MultipartReader {
  state: "preamble" | "head" | "field" | "file" | "done" = "preamble";
  hasFile = false;
  readonly #listener: UploadListener;
  readonly #delimiter: Uint8Array;
  readonly #text = new Uint8Array(MAX_TEXT_BYTES);
  #textLength = 0;
  /** How much of the delimiter the input ends in. The first one needs no line break before it. */
  #matched = 2;
  #headLines = 0;
  #isBoundaryLine = false;
  #disposition = "";

  constructor(boundary: string, listener: UploadListener) {
    this.#delimiter = encodeUtf8(`\r\n--${boundary}`);
    this.#listener = listener;
  }

  feed(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && this.state !== "done"; ) {
      at = this.state === "head" ? this.#readHead(bytes, at) : this.#readContent(bytes, at);
    }
  }

  /** Only the delimiter's first byte is a CR, so a failed match never hides the start of another. */
  #readContent(bytes: Uint8Array, from: number): number {
    const delimiter = this.#delimiter;
    const held = this.#matched;
    let start = held > 0 ? from : bytes.indexOf(CARRIAGE_RETURN, from);
    for (; start >= 0; start = bytes.indexOf(CARRIAGE_RETURN, start + 1)) {
      let count = held;
      let at = start;
      for (; at < bytes.length && count < delimiter.length && bytes[at] === delimiter[count]; at++) count++;
      if (at === bytes.length || count === delimiter.length) {
        this.#emit(bytes.subarray(from, start));
        this.#matched = count;
        if (count === delimiter.length) this.#endPart();
        return at;
      }
      if (held > 0) {
        this.#emit(delimiter.subarray(0, held));
        this.#matched = 0;
        return from;
      }
    }
    this.#emit(bytes.subarray(from));
    return bytes.length;
  }

  #emit(piece: Uint8Array): void {
    if (piece.length === 0 || this.state === "preamble") return;
    if (this.state === "file") this.#listener.onData(piece);
    else {
      if (this.#textLength + piece.length > MAX_TEXT_BYTES) throw malformed("a field or header is too long");
      this.#text.set(piece, this.#textLength);
      this.#textLength += piece.length;
    }
  }

  #takeText(): string {
    const text = decodeUtf8(this.#text.subarray(0, this.#textLength));
    this.#textLength = 0;
    return text;
  }

  #endPart(): void {
    if (this.state === "field") {
      const name = attribute(this.#disposition, /; {0,9}name=(?:"([^"]{0,255})"|([^;]{0,256}))/i);
      this.#listener.onField(name ?? "", this.#takeText());
    }
    this.state = "head";
    this.#matched = 0;
    this.#isBoundaryLine = true;
    this.#disposition = "";
  }

  #readHead(bytes: Uint8Array, from: number): number {
    if (this.#isBoundaryLine && this.#textLength === 0 && bytes[from] === HYPHEN) {
      this.state = "done";
      return bytes.length;
    }
    const end = bytes.indexOf(LINE_FEED, from);
    this.#emit(bytes.subarray(from, end < 0 ? bytes.length : end));
    if (end < 0) return bytes.length;
    if (++this.#headLines > MAX_HEAD_LINES) throw malformed("it has too many parts");
    const line = this.#takeText().trim();
    if (this.#isBoundaryLine) this.#isBoundaryLine = false;
    else if (line === "") this.#startPart();
    else if (/^content-disposition:/i.test(line)) this.#disposition = line;
    return end + 1;
  }

  #startPart(): void {
    const fileName = attribute(this.#disposition, /; {0,9}filename=(?:"([^"]{0,255})"|([^;]{0,256}))/i);
    this.state = fileName === undefined ? "field" : "file";
    if (fileName === undefined) return;
    if (this.hasFile) throw malformed("send one file in each request");
    this.hasFile = true;
    this.#listener.onFile(fileName);
  }
}

/** Streams one file, sent as `multipart/form-data` or as the raw body. Resolves only if all of it came. */
export async function readUpload(request: Request, listener: UploadListener): Promise<void> {
  const type = request.header("content-type") ?? "";
  if (!/^multipart\/form-data/i.test(type)) {
    listener.onFile(undefined);
    return request.readBody((piece) => listener.onData(piece));
  }
  const boundary = attribute(type, /; {0,9}boundary=(?:"([^"]{1,70})"|([^"; ]{1,70})(?:[; ]|$))/i);
  if (!boundary) throw malformed("it names no boundary");
  const reader = new MultipartReader(boundary, listener);
  await request.readBody((piece) => reader.feed(piece));
  if (reader.state !== "done") throw malformed("it ends before its last boundary");
  if (!reader.hasFile) throw malformed("it holds no file");
}
