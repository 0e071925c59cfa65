import { isbot } from "isbot";
import type { Reader } from "../common/reader.ts";

const MAX_AGENT_LENGTH = 512;
const MAX_SITE_LENGTH = 80;
const PURPOSE_HEADERS = ["sec-purpose", "purpose", "x-purpose", "x-moz"];
/** Ends in letters, so it is no IP address. */
const PUBLIC_NAME = /^(?:[\w-]+\.)+(?!(?:local|lan|home|internal|arpa|localhost)$)[a-z][a-z\d-]+$/;

function siteOf({ hostname }: URL): string {
  return hostname.toLowerCase().replace(/^www\.|\.$/g, "");
}

/** Browsers repeat the first request's `Referer` on a reload, and add this. */
function isReload(headers: Headers): boolean {
  return headers.has("sec-fetch-dest") && /^(?:max-age=0|no-cache)$/.test(headers.get("cache-control") ?? "");
}

/** Tells people from programs by the request alone. One that says nothing of itself is a person arriving. */
export function classifyReader({ headers }: Request, url: URL): Reader {
  if (isbot(headers.get("user-agent")?.slice(0, MAX_AGENT_LENGTH))) return { kind: "robot" };
  if (PURPOSE_HEADERS.some((name) => /prefetch|preview/i.test(headers.get(name) ?? "")))
    return { kind: "prefetch" };

  const from = URL.parse(headers.get("referer") ?? "");
  const site = from ? siteOf(from) : "";
  const isInside = from
    ? site === siteOf(url) && from.port === url.port
    : headers.get("sec-fetch-site") === "same-origin";
  if (isInside || isReload(headers)) return { kind: "staying" };
  // Another site's script or image. A page that passed through a service worker is `empty` too, but navigates.
  const isPart = headers.has("sec-fetch-dest") && headers.get("sec-fetch-mode") !== "navigate";
  if (isPart) return { kind: "robot" };
  const isNamed = site.length <= MAX_SITE_LENGTH && PUBLIC_NAME.test(site);
  return { kind: "arriving", referrer: isNamed ? site : undefined };
}
