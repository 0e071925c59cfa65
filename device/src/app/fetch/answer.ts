import { parseJson } from "#shared/json";
import { decodeUtf8 } from "#shared/text";
import type { FetchResponse } from "../../api.ts";

export const MAX_ANSWER_BYTES = 4096;
export const MAX_HEAD_BYTES = 1024;
const LINE_FEED = 10;

export function tooLong(): Error {
  return new Error(`the answer is longer than ${MAX_ANSWER_BYTES} bytes`);
}

class Answer implements FetchResponse {
  readonly status: number;
  readonly ok: boolean;
  readonly #text: string;

  constructor(status: number, body: Uint8Array) {
    if (body.length > MAX_ANSWER_BYTES) throw tooLong();
    this.status = status;
    this.ok = status >= 200 && status < 300;
    this.#text = decodeUtf8(body);
  }

  async text(): Promise<string> {
    return this.#text;
  }

  async json<Body>(): Promise<Body> {
    return parseJson(this.#text) as Body;
  }
}

/** Where the body starts, or 0 while the head is not whole. */
function findBody(bytes: Uint8Array): number {
  for (let start = 0, end = bytes.indexOf(LINE_FEED); end >= 0; end = bytes.indexOf(LINE_FEED, start)) {
    if (end - start < 2) return end + 1;
    start = end + 1;
  }
  return 0;
}

/** Undefined until the last chunk has come. */
function joinChunks(bytes: Uint8Array): Uint8Array | undefined {
  const body = new Uint8Array(bytes.length);
  for (let at = 0, length = 0; ; ) {
    const start = bytes.indexOf(LINE_FEED, at) + 1;
    if (start === 0) return undefined;
    const size = Number.parseInt(decodeUtf8(bytes.subarray(at, start)), 16);
    if (!(size >= 0)) throw new Error("the answer is not HTTP");
    if (size === 0) return body.subarray(0, length);
    at = start + size + 2;
    if (at > bytes.length) return undefined;
    body.set(bytes.subarray(start, start + size), length);
    length += size;
  }
}

/** The answer, once the bytes so far hold all of it. */
export function parseAnswer(bytes: Uint8Array, method: string, hasEnded: boolean): FetchResponse | undefined {
  const start = findBody(bytes.subarray(0, MAX_HEAD_BYTES));
  if (start === 0) {
    if (bytes.length < MAX_HEAD_BYTES) return undefined;
    throw new Error(`the answer's headers are longer than ${MAX_HEAD_BYTES} bytes`);
  }
  const head = decodeUtf8(bytes.subarray(0, start));
  const status = Number(/^HTTP\/1\.\d (\d{3})/.exec(head)?.[1]);
  if (!status) throw new Error("the answer is not HTTP");
  const isEmpty = method === "HEAD" || status === 204 || status === 304;
  const length = isEmpty ? 0 : Number(/\ncontent-length: {0,9}(\d{1,12})/i.exec(head)?.[1]);
  if (length > MAX_ANSWER_BYTES) throw tooLong();
  let body: Uint8Array | undefined = bytes.subarray(start);
  if (!isEmpty && /\ntransfer-encoding: {0,9}chunked/i.test(head)) body = joinChunks(body);
  else if (body.length >= length) body = body.subarray(0, length);
  else if (length > 0 || !hasEnded) body = undefined;
  return body && new Answer(status, body);
}
