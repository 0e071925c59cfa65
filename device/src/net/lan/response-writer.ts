import { CONTENT_SECURITY_POLICY } from "#shared/security-headers";
import { encodeUtf8 } from "#shared/text";
import { type BodySource, END_OF_BODY } from "../../base/body.ts";
import type { Socket } from "../../board.ts";
import type { Response } from "../http/message.ts";

const UNPRINTABLE = /[^ -~]/;
const READS_PER_TURN = 4;
const MIN_PIECE_BYTES = 64;

/** The card reads whole sectors straight into the buffer, and each part of one by a transfer of its own. */
const SECTOR_BYTES = 512;
const CARRIAGE_RETURN = 13;
const LINE_FEED = 10;

/** Three hex digits and CRLF before a chunk, CRLF after. */
const CHUNK_PREFIX_BYTES = 5;
const CHUNK_SUFFIX_BYTES = 2;
const MAX_CHUNK_BYTES = 0xfff;

const REASONS: Readonly<Record<number, string>> = Object.freeze({
  101: "Switching Protocols",
  200: "OK",
  204: "No Content",
  206: "Partial Content",
  304: "Not Modified",
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  503: "Service Unavailable",
});

export interface Framing {
  readonly omitBody: boolean;
  readonly canChunk: boolean;
  readonly keepAlive: boolean;
}

function printable(value: string): string {
  return UNPRINTABLE.test(value) ? value.replace(/[^ -~]/g, " ") : value;
}

function formatHead(response: Response, framing: string): Uint8Array {
  const { status, headers } = response;
  let head = `HTTP/1.1 ${status} ${REASONS[status] ?? ""}\r\n${framing}`;
  for (const name in headers) if (headers[name]) head += `${name}: ${printable(headers[name] ?? "")}\r\n`;
  head += "x-content-type-options: nosniff\r\nx-served-by: chip\r\n";
  if (headers["x-frame-options"] === undefined) head += "x-frame-options: DENY\r\n";
  const type = headers["content-type"] ?? "";
  if (headers["content-security-policy"] === undefined && (type.includes("html") || type.includes("xml"))) {
    head += `content-security-policy: ${CONTENT_SECURITY_POLICY}\r\n`;
  }
  return encodeUtf8(`${head}\r\n`);
}

/** Sends one response, as fast as the socket takes it. */
export class ResponseWriter {
  sentBytes = 0;
  readonly #chunked: boolean;
  #literal: Uint8Array | undefined;
  #body: BodySource | undefined;
  #unreadBytes: number;
  #readsLeft = 0;

  constructor(response: Response, { omitBody, canChunk, keepAlive }: Framing) {
    const { body, status } = response;
    const length = body ? body.length : 0;
    this.#chunked = length === undefined && canChunk;
    this.#unreadBytes = length ?? Number.POSITIVE_INFINITY;
    let framing = response.upgrade ? "" : `connection: ${keepAlive ? "keep-alive" : "close"}\r\n`;
    if (this.#chunked) framing += "transfer-encoding: chunked\r\n";
    else if (length !== undefined && status >= 200 && status !== 204 && status !== 304) {
      framing += `content-length: ${length}\r\n`;
    }
    this.#literal = formatHead(response, framing);
    if (omitBody) body?.close();
    else this.#body = body;
  }

  /** `blocked`: call again when the socket is writable. `more`: call again on the next turn. */
  write(socket: Socket, buffer: Uint8Array): "done" | "blocked" | "more" {
    this.#readsLeft = READS_PER_TURN;
    while (this.#literal || this.#body) {
      const room = Math.min(socket.writable, buffer.length);
      if (room < MIN_PIECE_BYTES) return "blocked";
      if (this.#readsLeft === 0) return "more";
      this.#writePiece(socket, buffer, room);
    }
    return "done";
  }

  close(): void {
    const body = this.#body;
    this.#body = undefined;
    body?.close();
  }

  /** Each write takes a whole segment of heap and a packet, so a short response goes out in one. */
  #writePiece(socket: Socket, buffer: Uint8Array, room: number): void {
    let size = this.#putLiteral(buffer, 0, room);
    try {
      while (this.#body && this.#readsLeft > 0 && room - size >= (size ? SECTOR_BYTES : 0)) {
        this.#readsLeft--;
        size = this.#putBody(this.#body, buffer, size, room);
      }
    } finally {
      if (size > 0) socket.write(size === buffer.length ? buffer : buffer.subarray(0, size));
      this.sentBytes += size;
    }
  }

  /** Both `put`s fill the buffer from `start` to at most `end`, and return where they stopped. */
  #putLiteral(buffer: Uint8Array, start: number, end: number): number {
    const literal = this.#literal;
    if (!literal) return start;
    const count = Math.min(literal.length, end - start);
    this.#literal = count < literal.length ? literal.subarray(count) : undefined;
    buffer.set(this.#literal ? literal.subarray(0, count) : literal, start);
    return start + count;
  }

  #putBody(body: BodySource, buffer: Uint8Array, start: number, end: number): number {
    const from = this.#chunked ? start + CHUNK_PREFIX_BYTES : start;
    let space = end - from;
    if (this.#chunked) space = Math.min(space - CHUNK_SUFFIX_BYTES, MAX_CHUNK_BYTES);
    else if (space < this.#unreadBytes && space > SECTOR_BYTES) space -= space % SECTOR_BYTES;
    const count = body.read(space === buffer.length ? buffer : buffer.subarray(from, from + space));
    if (count === END_OF_BODY) {
      this.close();
      if (this.#chunked) this.#literal = encodeUtf8("0\r\n\r\n");
      return this.#putLiteral(buffer, start, end);
    }
    this.#unreadBytes -= count;
    if (this.#unreadBytes === 0) this.close();
    if (!this.#chunked || count === 0) return start + count;
    buffer.set(encodeUtf8(`${count.toString(16).padStart(3, "0")}\r\n`), start);
    buffer[from + count] = CARRIAGE_RETURN;
    buffer[from + count + 1] = LINE_FEED;
    return from + count + CHUNK_SUFFIX_BYTES;
  }
}
