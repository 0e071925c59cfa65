import { Hono } from "hono";
import { MAX_URL_LENGTH } from "#shared/limits";
import { BADGE_PATHS } from "../common/badges/query.ts";
import { isAssetPath } from "../common/cache/policy.ts";
import type { Clock } from "../common/clock.ts";
import type { Env } from "../common/env.ts";
import { explainFailure } from "../common/notices/catalog.ts";
import { plainText } from "../common/notices/notice.ts";
import { throughAssetCache } from "./asset-cache.ts";
import { serveBadge } from "./badge-cache.ts";
import { finish } from "./finish.ts";
import { HitTally } from "./hit-tally.ts";
import { HotAnswers } from "./hot-answers.ts";
import { identify } from "./identify.ts";
import { isPrivatePath } from "./private-paths.ts";
import { ViewerRouter } from "./viewer-router.ts";
import { askRelay, type Visit } from "./visit.ts";

const METHODS = ["GET", "HEAD", "POST"];

function checkRequest(request: Request, url: URL): Response | undefined {
  if (url.pathname.length + url.search.length > MAX_URL_LENGTH)
    return plainText(414, "That URL is too long.");
  if (isPrivatePath(url.pathname)) return plainText(404, "Not found.");
  if (METHODS.includes(request.method)) return undefined;
  const response = plainText(405, "This site does not take that method.");
  response.headers.set("allow", METHODS.join(", "));
  return response;
}

/** The Worker. It answers what it can without the relay, and finishes every response. */
export function createFront(clock: Clock): Hono<{ Bindings: Env }> {
  const tally = new HitTally(clock);
  const hot = new HotAnswers(clock, tally);
  const viewerRouter = new ViewerRouter(clock, tally);

  function answer(visit: Visit): Promise<Response> {
    const { request, url } = visit;
    if (request.method !== "POST" && BADGE_PATHS.includes(url.pathname)) return serveBadge(visit);
    if (request.method !== "GET" || request.headers.has("range")) return askRelay(visit);
    if (url.pathname === "/_stream") return viewerRouter.route(visit);
    return isAssetPath(url.pathname) ? (tally.charge(visit) ?? throughAssetCache(visit)) : hot.respond(visit);
  }

  return new Hono<{ Bindings: Env }>()
    .all("*", async (c) => {
      const request = c.req.raw;
      const url = new URL(request.url);
      const visit = { request, url, visitor: identify(request, url), env: c.env };
      const response = checkRequest(request, url) ?? (await answer(visit));
      return response.webSocket ? response : finish(request, response);
    })
    .onError(async (error, c) => finish(c.req.raw, await explainFailure(c.req.raw, error, clock.now())));
}
