import { siteUrl } from "../../../common/config/site-url.ts";
import type { Core } from "../../base/core.ts";
import { paced } from "../../base/work.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { cacheAtEdge, cacheFor, JSON_TYPE, streamed, taggedText, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { contentTypeOf } from "../files/content-types.ts";
import { serveWwwFile } from "../files/www.ts";
import { photoPieces } from "./photos.ts";
import { sitemapPieces } from "./sitemap.ts";
import { humansTxt, robotsTxt, securityTxt } from "./texts.ts";

const CRAWLER_CACHE_SECONDS = 3600;
const PAGE_DATA_CACHE_SECONDS = 60;

type SiteCore = Pick<Core, "board" | "config" | "storage" | "time" | "timers">;

function generated(
  path: string,
  content: string,
  cacheControl = cacheAtEdge(CRAWLER_CACHE_SECONDS),
): Response {
  return taggedText(contentTypeOf(path), content, cacheControl);
}

function siteJson({ config }: SiteCore): string {
  const { site_title: title, site_description: description, contact, location } = config;
  return JSON.stringify({ title, description, url: siteUrl(config), contact, location });
}

function generate(core: SiteCore, request: Request): Response {
  const { path } = request;
  switch (path) {
    case "/site.json":
      return generated(path, siteJson(core), cacheAtEdge(PAGE_DATA_CACHE_SECONDS));
    case "/photos.json":
      // An empty list would replace the edge's copy of the card's.
      if (request.via === "link") core.storage.requireVolume();
      return streamed(JSON_TYPE, paced(photoPieces(core), core.timers), cacheAtEdge(PAGE_DATA_CACHE_SECONDS));
    case "/sitemap.xml":
      if (request.via === "link") core.storage.requireVolume();
      return streamed(
        contentTypeOf(path),
        paced(sitemapPieces(core), core.timers),
        cacheAtEdge(CRAWLER_CACHE_SECONDS),
      );
    case "/robots.txt":
      return generated(path, robotsTxt(core.config));
    case "/humans.txt":
      return generated(path, humansTxt(core));
    default:
      return generated(path, securityTxt(core));
  }
}

function ownOrGenerated(core: SiteCore, request: Request): Response {
  return serveWwwFile(core, request.path, request) ?? generate(core, request);
}

function coffee(): Response {
  return text(418, "I'm a teapot, and a very small one.\n", cacheFor(CRAWLER_CACHE_SECONDS));
}

const TABLE = routeTable<SiteCore>([
  { method: "GET", path: "/site.json", handle: ownOrGenerated },
  { method: "GET", path: "/photos.json", handle: ownOrGenerated },
  { method: "GET", path: "/sitemap.xml", handle: ownOrGenerated },
  { method: "GET", path: "/robots.txt", handle: ownOrGenerated },
  { method: "GET", path: "/humans.txt", handle: ownOrGenerated },
  { method: "GET", path: "/.well-known/security.txt", handle: ownOrGenerated },
  { method: "GET", path: "/coffee", handle: coffee },
]);

/** What the site says about itself. A file of the same name in `/www` wins. */
export function siteInfoRoutes(core: SiteCore): Routes {
  return bindRoutes(TABLE, core);
}
