import { EDGE_SECURITY_HEADERS } from "#shared/edge-headers";
import { KEEP_QUERY_HEADER } from "#shared/messages";
import { ENCODING_HEADER, FULL_HEADER, HOT_HEADER } from "../common/internal-headers.ts";

/** Each is added unless the response brings its own. The site is public and has no login, so any origin may read it. */
const DEFAULT_HEADERS = Object.entries({ ...EDGE_SECURITY_HEADERS, "access-control-allow-origin": "*" });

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

function keepQuery(request: Request, headers: Headers): void {
  const { search } = new URL(request.url);
  headers.set(
    "location",
    (headers.get("location") ?? "").replace(/(?=#|$)/, () => search),
  );
  headers.delete(KEEP_QUERY_HEADER);
}

/** The last step for every response: security headers, and the encoding that this visitor takes. */
export function finish(request: Request, response: Response): Response {
  const { status, headers: given } = response;
  const encoding = given.get(ENCODING_HEADER);
  const mustDecode = encoding === "gzip" && !acceptsGzip(request);
  const body = mustDecode ? decoded(request, response) : response.body;
  const finished = new Response(body, { status, headers: given, encodeBody: "manual" });
  const { headers } = finished;
  for (const [name, value] of DEFAULT_HEADERS) {
    const own = headers.get(name);
    if (own === null) headers.set(name, value);
    else if (own === "") headers.delete(name);
  }
  if (headers.has(KEEP_QUERY_HEADER)) keepQuery(request, headers);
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
