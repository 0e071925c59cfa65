import type { BodySource } from "../../base/body.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { BytesBody, GeneratedBody, type Pieces } from "./bodies.ts";
import type { Response } from "./message.ts";

export const NO_STORE = "no-store";
export const TEXT_TYPE = "text/plain; charset=utf-8";
export const HTML_TYPE = "text/html; charset=utf-8";
export const JSON_TYPE = "application/json";

const DOCUMENT_TYPE = /html|xml|xsl|multipart/i;

/** Whether a browser that opens such a file may run scripts in it. */
export function isDocumentType(type: string): boolean {
  return DOCUMENT_TYPE.test(type);
}

export function cacheFor(seconds: number): string {
  return `public, max-age=${seconds}`;
}

/** The edge keeps it for `seconds`, or until a change is announced. Browsers ask the edge every time. */
export function cacheAtEdge(seconds: number): string {
  return `public, max-age=0, s-maxage=${seconds}`;
}

export function respond(status: number, type: string, body: BodySource, cacheControl = NO_STORE): Response {
  return { status, headers: { "content-type": type, "cache-control": cacheControl }, body };
}

export function text(status: number, content: string, cacheControl = NO_STORE): Response {
  return respond(status, TEXT_TYPE, new BytesBody(content), cacheControl);
}

/** For small values only: it is serialised whole. */
export function json(value: unknown, cacheControl = NO_STORE): Response {
  return respond(200, JSON_TYPE, new BytesBody(JSON.stringify(value)), cacheControl);
}

/** A short text, with an `etag` taken from it. */
export function taggedText(type: string, content: string, cacheControl: string): Response {
  const response = respond(200, type, new BytesBody(content), cacheControl);
  response.headers.etag = `"${fingerprint(content).toString(36)}"`;
  return response;
}

export function streamed(type: string, pieces: Pieces, cacheControl = NO_STORE): Response {
  return respond(200, type, new GeneratedBody(pieces), cacheControl);
}

export function redirect(status: number, location: string): Response {
  return { status, headers: { location, "cache-control": NO_STORE } };
}

/** Streams a JSON array, one item at a time. */
export function* jsonArray<Item>(
  items: Iterable<Item>,
  toJson: (item: Item) => string = JSON.stringify,
): Generator<string, void> {
  let separator = "[";
  for (const item of items) {
    yield separator + toJson(item);
    separator = ",";
  }
  yield separator === "[" ? "[]" : "]";
}

export { escapeMarkup } from "../../../common/markup.ts";
