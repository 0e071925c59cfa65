import type { MailStatus, MaintenanceStatus } from "./edge-services.ts";

/** Names are lowercase. */
export type HeaderMap = Readonly<Record<string, string>>;

export interface RequestHead {
  readonly method: string;
  /** Path and query, still percent-encoded. */
  readonly url: string;
  readonly headers: HeaderMap;
  /** The visitor's IPv4 address or IPv6 /64. Only the relay sends these three. */
  readonly address?: string;
  readonly country?: string;
  /** The chip must not count this request as a page view: the relay accounts for it. */
  readonly uncounted?: boolean;
}

export interface ResponseHead {
  readonly status: number;
  readonly headers: HeaderMap;
  /** Present when the request is tracked: the path to publish for it, in the chip's own spelling. */
  readonly page?: string;
}

/** On a redirect of the chip's: the edge adds the visitor's query, which the chip never saw, to the `location`. */
export const KEEP_QUERY_HEADER = "x-relay-keep-query";

export const UNKNOWN_COUNTRY = "??";

/** Two capital letters, or `??` for anything else and for Cloudflare's "unknown" and Tor codes. */
export function normalizeCountry(code: unknown): string {
  return typeof code === "string" && /^[A-Z]{2}$/.test(code) && code !== "XX" ? code : UNKNOWN_COUNTRY;
}

/** One line of the public console. */
export interface PageView {
  /** Seconds since 1970. */
  readonly time: number;
  readonly country: string;
  readonly method: string;
  readonly path: string;
  readonly status: number;
}

/** What a chip counts as a visit among the requests that the relay leaves to it. The relay reports all others. */
export function isChipsVisit(view: Pick<PageView, "method" | "path">): boolean {
  return view.method === "GET" && view.path === "/";
}

/** Page views that the edge answered. The relay repeats a batch, unchanged, until the chip acknowledges it. */
export interface ViewBatch {
  /** Unique to this batch, such as `k3f9x2-17`. */
  readonly id: string;
  readonly visits: readonly (readonly [country: string, count: number])[];
  /** The latest views of any page, oldest first, as many as fit. */
  readonly recent: readonly PageView[];
}

/** The `data` of each event that the relay sends, by its `name`. The chip ignores a name that it does not know. */
export interface RelayEvents {
  views: ViewBatch;
  /** Answers a `changed` that has a `withdrawal`, once an eviction can no longer undo it. */
  "withdrawal-recorded": { readonly id: number };
  /** These two answer `site`, and come again with each change. */
  maintenance: MaintenanceStatus;
  mail: MailStatus;
}
