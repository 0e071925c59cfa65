import { FULL_HEADER, visitorOf } from "../internal-headers.ts";
import { plainText } from "../notices/notice.ts";
import type { Greeting, Viewers } from "./viewers.ts";

const RECONNECT_MS = 3000;
const FULL_RETRY_MS = 30_000;
const HEADERS = { "content-type": "text/event-stream", "cache-control": "no-store, no-transform" };

/** Answers a request for the live stream, in the relay or in a hub. */
export function admit(viewers: Viewers, request: Request, greeting: Greeting): Response {
  const { address } = visitorOf(request);
  if (viewers.isFullFor(address)) {
    return plainText(429, "Too many live streams from this address.", FULL_RETRY_MS);
  }
  if (viewers.isFull) {
    const refusal = plainText(503, "The live stream is full.", FULL_RETRY_MS);
    refusal.headers.set(FULL_HEADER, "1");
    return refusal;
  }
  if (request.method === "HEAD") return new Response(null, { headers: HEADERS });
  const body = viewers.add(address, (sendLater) => `retry: ${RECONNECT_MS}\n\n${greeting(sendLater)}`);
  return new Response(body, { headers: HEADERS });
}
