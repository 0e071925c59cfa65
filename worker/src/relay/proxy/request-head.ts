import { HTTPException } from "hono/http-exception";
import { FRAME_HEADER_BYTES } from "#shared/frames";
import { MAX_MESSAGE_TO_CHIP_BYTES, MAX_URL_LENGTH } from "#shared/limits";
import type { RequestHead } from "#shared/messages";
import { encodeUtf8 } from "#shared/text";
import { FORWARDED_HEADERS, visitorOf } from "../../common/internal-headers.ts";
import { readerOf } from "../../common/reader.ts";
import type { Copy } from "../cache/copy.ts";

const MAX_HEAD_BYTES = MAX_MESSAGE_TO_CHIP_BYTES - FRAME_HEADER_BYTES;

function checked(head: RequestHead): RequestHead {
  if (head.url.length > MAX_URL_LENGTH) throw new HTTPException(414, { message: "That URL is too long." });
  const json = JSON.stringify(head);
  // UTF-8 takes at most three bytes for each unit of a string, so most heads need not be encoded to tell.
  if (json.length * 3 > MAX_HEAD_BYTES && encodeUtf8(json).length > MAX_HEAD_BYTES) {
    throw new HTTPException(431, { message: "That request's headers are too long for the chip." });
  }
  return head;
}

/** A chip takes every `GET` of its home page for a visit, so it is left to count only people who arrive. */
export function mayChipCount(request: Request): boolean {
  return readerOf(request).kind === "arriving";
}

/** The visitor's request as it is. Throws 414 or 431 if it does not fit in one message. */
export function ownHead(request: Request, url: string, body?: Uint8Array, uncounted?: true): RequestHead {
  const headers: Record<string, string> = {};
  for (const name of FORWARDED_HEADERS) {
    const value = request.headers.get(name);
    if (value !== null) headers[name] = value;
  }
  // Part of a gzipped body could not be decoded for a visitor who needs that.
  if (!headers.range) headers["accept-encoding"] = "gzip";
  if (body) headers["content-length"] = String(body.length);
  return checked({ method: request.method, url, headers, ...visitorOf(request), uncounted });
}

/**
 * A request for the whole body, good for every visitor. Where there is a copy the relay does the counting,
 * as it may serve that copy without ever learning whether the chip saw the request. With no `request`,
 * the relay is asking for itself.
 */
export function sharedHead(request: Request | undefined, url: string, copy: Copy | undefined): RequestHead {
  const headers: Record<string, string> = { "accept-encoding": "gzip" };
  const accept = request?.headers.get("accept");
  if (accept) headers.accept = accept;
  const etag = copy?.head.headers.etag;
  if (etag) headers["if-none-match"] = etag;
  if (!request) return checked({ method: "GET", url, headers, uncounted: true });
  const uncounted = copy || !mayChipCount(request) ? true : undefined;
  return checked({ method: "GET", url, headers, ...visitorOf(request), uncounted });
}
