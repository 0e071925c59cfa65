import { SERVED_BY_HEADER } from "../internal-headers.ts";
import { noticePage, noticePolicy } from "./page.ts";

/** Why the site cannot be shown just now. */
export interface Notice {
  readonly status: number;
  readonly title: string;
  readonly text: string;
  /** The owner's own words. */
  readonly quote?: string;
  readonly retryAfterMs?: number;
  /** `away` is red, `wait` amber. */
  readonly tone: "away" | "wait";
  /** How long the page waits before it first asks `/ping`, where a `pong` would not mean that all is well. */
  readonly holdMs?: number;
}

function headersFor(type: string, retryAfterMs: number | undefined): Record<string, string> {
  return {
    "content-type": `${type}; charset=utf-8`,
    "cache-control": "no-store",
    [SERVED_BY_HEADER]: "edge",
    ...(retryAfterMs === undefined ? {} : { "retry-after": String(Math.ceil(retryAfterMs / 1000)) }),
  };
}

/** An answer of the edge's own, never cached. */
export function plainText(status: number, text: string, retryAfterMs?: number): Response {
  return new Response(text, { status, headers: headersFor("text/plain", retryAfterMs) });
}

export function wantsPage(request: Request): boolean {
  return request.headers.get("accept")?.includes("text/html") ?? false;
}

/** A page for a browser, and a line of text for anything else. */
export async function showNotice(request: Request, notice: Notice): Promise<Response> {
  const { status, title, text, quote, retryAfterMs } = notice;
  if (!wantsPage(request)) {
    return plainText(status, `${title}. ${text}${quote ? `\n${quote}` : ""}`, retryAfterMs);
  }
  const headers = {
    ...headersFor("text/html", retryAfterMs),
    "content-security-policy": await noticePolicy(),
  };
  return new Response(await noticePage(notice, request.method === "POST"), { status, headers });
}
