import { badgeResponse } from "../common/badges/badge.ts";
import { badgeUrl, readBadgeQuery } from "../common/badges/query.ts";
import { siteStatus } from "../common/badges/status.ts";
import { type Env, relayStub } from "../common/env.ts";
import { UNKNOWN_SITE } from "../common/unknown-site.ts";

async function fetchBadge(url: string, env: Env): Promise<Response | undefined> {
  try {
    const response = await relayStub(env).fetch(url);
    const body = await response.arrayBuffer();
    return response.ok ? new Response(body, response) : undefined;
  } catch (error) {
    console.warn("The relay gave no badge", error);
    return undefined;
  }
}

/** Always a badge, whatever has become of the relay: an error would be a broken image on someone's page. */
export async function serveBadge(url: URL, env: Env): Promise<Response> {
  const query = readBadgeQuery(url);
  const key = badgeUrl(url.origin, query);
  const cached = await caches.default.match(key).catch(() => undefined);
  if (cached) return cached;
  const response =
    (await fetchBadge(key, env)) ??
    badgeResponse(query, siteStatus({ title: UNKNOWN_SITE.title, state: "unknown", availability: null }));
  await caches.default.put(key, response.clone()).catch(() => undefined);
  return response;
}
