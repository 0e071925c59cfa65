import * as v from "valibot";
import { badgeResponse } from "../common/badges/badge.ts";
import { type BadgeQuery, badgeUrl, readBadgeQuery } from "../common/badges/query.ts";
import { siteStatus, ThingSchema } from "../common/badges/status.ts";
import { type Env, relayStub } from "../common/env.ts";
import { OMITTED_HEADER } from "../common/internal-headers.ts";
import { UNKNOWN_SITE } from "../common/unknown-site.ts";
import { findLocally, keepLocally } from "./local-cache.ts";
import { askRelay, type Visit } from "./visit.ts";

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

/** Asks as the visitor would, so that the chip's work is charged to them. */
async function drawOmitted(visit: Visit, query: BadgeQuery, id: string): Promise<Response> {
  const url = new URL(`/api/things/${id}`, visit.url);
  const answer = await askRelay({ ...visit, url, request: new Request(url) });
  const thing = v.parse(ThingSchema, await answer.json());
  return badgeResponse(
    query,
    siteStatus({ title: "", state: "live", availability: null }, { things: [thing] }),
  );
}

/** Always a badge, whatever has become of the relay: an error would be a broken image on someone's page. */
export async function serveBadge(visit: Visit): Promise<Response> {
  const { url, env } = visit;
  const query = readBadgeQuery(url);
  const key = badgeUrl(url.origin, query);
  const cached = await findLocally(key);
  if (cached) return cached;
  const drawn = await fetchBadge(key, env);
  const omitted = drawn?.headers.get(OMITTED_HEADER);
  drawn?.headers.delete(OMITTED_HEADER);
  const response =
    (omitted ? await drawOmitted(visit, query, omitted).catch(() => drawn) : drawn) ??
    badgeResponse(query, siteStatus({ title: UNKNOWN_SITE.title, state: "unknown", availability: null }));
  await keepLocally(key, response.clone());
  return response;
}
