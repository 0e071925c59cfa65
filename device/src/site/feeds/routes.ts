import { siteUrl } from "../../../common/config/site-url.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { paced } from "../../base/work.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { cacheAtEdge, JSON_TYPE, streamed } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { serveWwwFile } from "../files/www.ts";
import type { Guestbook, GuestbookCore } from "../guestbook/guestbook.ts";
import { CHANGELOG_PATH } from "./changelog.ts";
import { changelogFeed, changelogJson } from "./changelog-formats.ts";
import { guestbookFeed } from "./guestbook-feed.ts";
import { RSS_TYPE } from "./rss.ts";

const GUESTBOOK_CACHE_SECONDS = 600;
const CHANGELOG_CACHE_SECONDS = 300;

/** The `etag` stands for the content's `revision` and for every setting that shows in a feed. */
function tagged(response: Response, { config }: GuestbookCore, revision: string): Response {
  const settings = [
    FIRMWARE_VERSION,
    siteUrl(config),
    config.site_title,
    config.site_description,
    config.timezone,
  ];
  response.headers.etag = `"${revision}-${fingerprint(settings.join("\n")).toString(36)}"`;
  return response;
}

async function guestbook(book: Guestbook): Promise<Response> {
  await book.ready();
  const { core, store } = book;
  const pieces = paced(guestbookFeed(core.config, store), core.timers);
  const response = streamed(RSS_TYPE, pieces, cacheAtEdge(GUESTBOOK_CACHE_SECONDS));
  return tagged(response, core, store.totals.digest.toString(36));
}

function changelog({ core }: Guestbook, request: Request): Response {
  const own = serveWwwFile(core, request.path, request);
  if (own) return own;
  const file = core.storage.requireVolume().stat(CHANGELOG_PATH);
  const isJson = request.path.endsWith(".json");
  const pieces = paced(isJson ? changelogJson(core) : changelogFeed(core), core.timers);
  const response = streamed(isJson ? JSON_TYPE : RSS_TYPE, pieces, cacheAtEdge(CHANGELOG_CACHE_SECONDS));
  if (file && !file.modified) return response;
  return tagged(response, core, file ? `${file.size.toString(36)}-${file.modified.toString(36)}` : "none");
}

const TABLE = routeTable<Guestbook>([
  { method: "GET", path: "/guestbook.rss", handle: guestbook },
  { method: "GET", path: "/changelog.rss", handle: changelog },
  { method: "GET", path: "/changelog.json", handle: changelog },
]);

/** The guestbook's feed, and the changelog as a feed and as JSON. */
export function feedRoutes(book: Guestbook): Routes {
  return bindRoutes(TABLE, book);
}
