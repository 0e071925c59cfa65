import type { HeaderMap, PageView, ResponseHead } from "#shared/messages";
import { type ByteRange, isNotModified, wantedRange } from "./cache/conditions.ts";
import { ENCODING_HEADER, SERVED_BY_HEADER, type ServedBy } from "./internal-headers.ts";

const HOP_BY_HOP = new Set([
  "connection",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
]);

/** A body that may still be arriving, or is read from storage in pieces. */
export interface StreamedBody {
  whole(): Uint8Array | undefined;
  read(range: ByteRange): ReadableStream<Uint8Array>;
}

/** A response of the chip's, new or stored. */
export interface Content {
  readonly head: ResponseHead;
  readonly size: number | undefined;
  readonly body: Uint8Array | StreamedBody;
  /** Whether any range of the body can be read. */
  readonly isKept: boolean;
}

function publicHeaders(fromChip: HeaderMap, servedBy: ServedBy): Record<string, string> {
  const named = fromChip.connection?.toLowerCase().split(/\s*,\s*/);
  const headers: Record<string, string> = {};
  for (const [name, value] of Object.entries(fromChip)) {
    if (HOP_BY_HOP.has(name) || named?.includes(name) || name === "content-length") continue;
    headers[name === "content-encoding" ? ENCODING_HEADER : name] = value;
  }
  headers[SERVED_BY_HEADER] = servedBy;
  if (servedBy === "edge-stale") headers["cache-control"] = "no-cache";
  return headers;
}

function slice(body: Content["body"], range: ByteRange): Uint8Array | ReadableStream<Uint8Array> {
  if (body instanceof Uint8Array) return body.subarray(range.start, range.end);
  const whole = body.whole();
  return whole ? slice(whole, range) : body.read(range);
}

/** The console's line for a response, if it is a tracked one. */
export function viewOf(
  request: Request,
  { head }: Content,
  { status }: Response,
  country: string,
  nowMs: number,
): PageView | undefined {
  const { method } = request;
  if (head.page === undefined || method === "HEAD") return undefined;
  return { time: Math.floor(nowMs / 1000), country, method, path: head.page, status };
}

/** Shapes content for one visitor: 304, 206, 416 or all of it. */
export function present(request: Request, content: Content, servedBy: ServedBy, ageMs?: number): Response {
  const { head, size, body } = content;
  const headers = publicHeaders(head.headers, servedBy);
  if (ageMs !== undefined) headers.age = String(Math.floor(ageMs / 1000));
  let { status } = head;
  let range: ByteRange = { start: 0, end: size ?? Number.POSITIVE_INFINITY };

  if (status === 200 && request.method !== "POST") {
    if (isNotModified(request.headers, head.headers)) return new Response(null, { status: 304, headers });
    // Part of a gzipped body could not be decoded for a visitor who needs that.
    const takesRanges = content.isKept && size !== undefined && !headers[ENCODING_HEADER];
    const wanted =
      takesRanges && request.method === "GET" && wantedRange(request.headers, head.headers, size);
    if (wanted && wanted.start >= wanted.end) {
      const refusal = { "content-range": `bytes */${size}`, [SERVED_BY_HEADER]: servedBy };
      return new Response(null, { status: 416, headers: refusal });
    }
    if (wanted) {
      status = 206;
      range = wanted;
      headers["content-range"] = `bytes ${range.start}-${range.end - 1}/${size}`;
    }
  }
  if (size !== undefined && status !== 204) headers["content-length"] = String(range.end - range.start);
  return new Response(hasBody(request.method, status) ? slice(body, range) : null, { status, headers });
}

export function hasBody(method: string, status: number): boolean {
  return method !== "HEAD" && status !== 204 && status !== 205 && status !== 304;
}
