import { EDGE_SECURITY_HEADERS } from "@chipsite/shared/edge-headers";
import { ENCODING_HEADER, FULL_HEADER, HOT_HEADER } from "../common/internal-headers.ts";

/** Each is added unless the response brings its own. */
const SECURITY_HEADERS = Object.entries(EDGE_SECURITY_HEADERS);

function acceptsGzip(request: Request): boolean {
  // Cloudflare rewrites the header, and keeps what the visitor sent here.
  const original = request.cf?.clientAcceptEncoding;
  const accepted = typeof original === "string" ? original : (request.headers.get("accept-encoding") ?? "");
  const offer = /\bgzip\b[^,]*/i.exec(accepted) ?? /\*[^,]*/.exec(accepted);
  return offer !== null && !/;\s*q=0(?:\.0*)?\s*$/i.test(offer[0]);
}

function decoded(request: Request, { body }: Response): ReadableStream | null {
  return body && request.method !== "HEAD" ? body.pipeThrough(new DecompressionStream("gzip")) : null;
}

/** The last step for every response: security headers, and the encoding that this visitor takes. */
export function finish(request: Request, response: Response): Response {
  const { status, headers: given } = response;
  const encoding = given.get(ENCODING_HEADER);
  const mustDecode = encoding === "gzip" && !acceptsGzip(request);
  const body = mustDecode ? decoded(request, response) : response.body;
  const finished = new Response(body, { status, headers: given, encodeBody: "manual" });
  const { headers } = finished;
  for (const [name, value] of SECURITY_HEADERS) if (!headers.has(name)) headers.set(name, value);
  headers.delete(HOT_HEADER);
  headers.delete(FULL_HEADER);
  if (encoding === null) return finished;

  headers.delete(ENCODING_HEADER);
  if (!/accept-encoding/i.test(headers.get("vary") ?? "")) headers.append("vary", "accept-encoding");
  headers.delete("accept-ranges");
  if (mustDecode) {
    headers.delete("content-length");
    const etag = headers.get("etag");
    if (etag?.startsWith('"')) headers.set("etag", `W/${etag}`);
  } else headers.set("content-encoding", encoding);
  return finished;
}
