import { Hono } from "hono";
import { HOME_BUNDLE_PATH } from "#shared/bundles";
import { LINK_PATH } from "#shared/handshake";
import { SILENCE_TIMEOUT_MS } from "#shared/limits";
import { encodeUtf8 } from "#shared/text";
import { badgeResponse, PUBLIC_STATUS_HEADERS } from "../common/badges/badge.ts";
import { BADGE_PATHS, readBadgeQuery } from "../common/badges/query.ts";
import { siteState, siteStatus } from "../common/badges/status.ts";
import type { Clock } from "../common/clock.ts";
import { SERVED_BY_HEADER, visitorOf } from "../common/internal-headers.ts";
import { explainFailure, LINK_NOTICES } from "../common/notices/catalog.ts";
import { plainText, showNotice } from "../common/notices/notice.ts";
import type { RateLimiter } from "../common/rate-limiter.ts";
import { Bundles } from "./bundles/bundles.ts";
import type { Crowd } from "./crowd/crowd.ts";
import type { ChipLink } from "./link/chip-link.ts";
import type { LiveFeed } from "./live/live-feed.ts";
import type { Maintenance } from "./maintenance/maintenance.ts";
import type { ChipProxy } from "./proxy/chip-proxy.ts";
import type { SiteProfile } from "./site/site-profile.ts";
import type { UptimeRecord } from "./uptime/uptime-record.ts";

export interface PublicFeatures {
  readonly clock: Clock;
  readonly link: ChipLink;
  readonly limiter: RateLimiter;
  readonly crowd: Crowd;
  readonly live: LiveFeed;
  readonly proxy: ChipProxy;
  readonly site: SiteProfile;
  readonly maintenance: Maintenance;
  readonly uptime: UptimeRecord;
}

/** What the relay answers for the Worker. The order matters: routes above the rate limit are free of it. */
export function publicRoutes(features: PublicFeatures): Hono {
  const { clock, link, limiter, crowd, live, proxy, site, maintenance, uptime } = features;
  const app = new Hono();
  const bundles = new Bundles({ clock, crowd, ask: (request) => app.fetch(request) });
  proxy.copies.watch(bundles);

  app.get(LINK_PATH, (c) => link.upgrade(c.req.raw));
  app.get("/ping", () =>
    link.isUp() ? plainText(200, "pong") : plainText(503, "offline", LINK_NOTICES.offline.retryAfterMs),
  );
  app.on("GET", [...BADGE_PATHS], async (c, next) => {
    // Hono decodes paths. Another spelling would get around both the Worker's cache and the rate limit.
    const url = new URL(c.req.url);
    if (!BADGE_PATHS.includes(url.pathname)) return next();
    const stats = live.stats();
    const state = siteState(link.isUp(), maintenance.isActive, stats);
    const status = siteStatus({ title: site.facts.title, state, availability: uptime.availability() }, stats);
    return badgeResponse(readBadgeQuery(url), status);
  });

  app.use((c, next) => {
    limiter.require(visitorOf(c.req.raw).address);
    crowd.count(1);
    return next();
  });

  app.get("/_stream", (c) => live.subscribe(c.req.raw, bundles.enclosuresFor(c.req.raw)));
  app.get(HOME_BUNDLE_PATH, (c) => bundles.home(c.req.raw));
  app.get("/uptime.json", () => Response.json(uptime.report(), { headers: PUBLIC_STATUS_HEADERS }));
  app.get("/stats", (c) => {
    const stats = live.stats();
    // A chip that has only just linked may not have pushed yet.
    if (!stats || (stats.online && stats.age_ms > SILENCE_TIMEOUT_MS)) return proxy.respond(c.req.raw);
    const servedBy = stats.online ? "edge" : "edge-stale";
    const body = encodeUtf8(JSON.stringify(stats));
    const headers = {
      "content-type": "application/json",
      "content-length": String(body.length),
      "cache-control": "no-store",
      [SERVED_BY_HEADER]: servedBy,
    };
    const response = new Response(body, { headers });
    if (crowd.isPresent) crowd.offer(response, { page: undefined, parameters: [] });
    return response;
  });
  app.all("*", (c) => {
    const notice = maintenance.notice();
    return notice ? showNotice(c.req.raw, notice) : proxy.respond(c.req.raw);
  });

  return app.onError((error, c) => explainFailure(c.req.raw, error, clock.now()));
}
