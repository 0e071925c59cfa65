import { KEEP_QUERY_HEADER } from "#shared/messages";
import { foldCase, MAX_PATH_LENGTH, nameOf } from "../../../common/card-paths.ts";
import { HttpError } from "../../../common/errors.ts";
import { STANDARD_HOME } from "../../../common/site-markup.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import { withoutSecrets } from "../../base/secrets/secret-files.ts";
import { isFile, listNames, parentOf } from "../../base/storage/files.ts";
import { type ReadableVolume, StorageError } from "../../board.ts";
import { FileBody, type Pieces } from "../../net/http/bodies.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import type { Request, Response } from "../../net/http/message.ts";
import {
  cacheAtEdge,
  HTML_TYPE,
  NO_STORE,
  redirect,
  respond,
  streamed,
  text,
} from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { Look } from "../look/look.ts";
import { contentTypeOf } from "./content-types.ts";
import { applyPolicy, hasOwnHome, IMMUTABLE, isStandardPage } from "./policy.ts";
import { encodePath, findRules, type Rules } from "./rules.ts";

export const WWW_FOLDER = "/www";
const PAGE_CACHE_SECONDS = 10;
const FILE_CACHE_SECONDS = 60;
const ONLY_GZIP =
  "This file is kept only gzipped: try curl --compressed. For plain data, see /lite and /stats.\n";
const CARD_IS_OUT = "The card is not in.";
const MAX_PAGE_NAME_LENGTH = 47;
const UNSERVED_PATH =
  /\/\.(?!well-known\/)|[. ](\/|$)|\/[ /]|^\/_(rules|redirects|headers)$|[:*?"<>|]|\.(tmp|bak)$|\.tpl(\.html(\.gz)?)?$/i;
const SHORT_NAME = /~\d/;
const TAKES_GZIP = /(^|,)\s{0,9}gzip\s{0,9}(,|$|;\s{0,9}q=(1|0?\.0{0,2}[1-9]))/i;
const BUNDLED_ASSET = /^\/www\/assets\/[\w-]+-[A-Z2-7]{8}\.(js|css|svg)(\.gz)?$/;
const PAGE_ENDING = /(\/index)?\.html?$/;

/** A companion this much older than its file was left behind by an edit. Copying a folder takes less. */
export const STALE_COMPANION_SECONDS = 60;

type WwwCore = Pick<Core, "board" | "storage" | "config">;

/** Fills in a `*.tpl.html` for one reader. */
export interface Templates {
  render(volume: ReadableVolume, path: string, request: Request): Pieces;
}

interface Site {
  readonly core: WwwCore;
  readonly templates: Templates | undefined;
}

/** Hidden files, leftovers, rules and templates' sources are not served, nor two other names that FAT has for a file: `a.`, `a `. */
function isServable(path: string): boolean {
  if (WWW_FOLDER.length + path.length > MAX_PATH_LENGTH) return false;
  return !UNSERVED_PATH.test(path);
}

/** FAT also knows a file, even a hidden one, as `NAME~1`. A name with a tilde is its own if its folder lists it. */
function isAlias(volume: ReadableVolume, path: string): boolean {
  for (let rest = path; SHORT_NAME.test(rest); rest = parentOf(rest)) {
    const wanted = foldCase(nameOf(rest));
    if (!SHORT_NAME.test(wanted)) continue;
    let isListed = false;
    for (const name of listNames(volume, parentOf(rest))) {
      isListed = foldCase(name) === wanted;
      if (isListed) break;
    }
    if (!isListed) return true;
  }
  return false;
}

function acceptsGzip(request: Request): boolean {
  return TAKES_GZIP.test(request.header("accept-encoding") ?? "");
}

/** A name cannot tell a hash from a date, so only the firmware's own bundles are immutable without a rule. */
function cacheControlFor(core: WwwCore, path: string, size: number | undefined, type: string): string {
  if (type === HTML_TYPE) return cacheAtEdge(PAGE_CACHE_SECONDS);
  const isOurs =
    size !== undefined && BUNDLED_ASSET.test(path) && core.board.builtIn.stat(path)?.size === size;
  return isOurs ? IMMUTABLE : cacheAtEdge(FILE_CACHE_SECONDS);
}

function serveFrom(
  core: WwwCore,
  volume: ReadableVolume,
  path: string,
  request: Request,
  revision: string,
): Response | undefined {
  const plain = volume.stat(path);
  let packed = volume.stat(`${path}.gz`);
  if ((!plain && !packed) || isAlias(volume, plain ? path : `${path}.gz`)) return undefined;
  if (plain && packed && packed.modified < plain.modified - STALE_COMPANION_SECONDS) packed = undefined;
  // A range counts the plain file's bytes. With no plain file, gzip is all there is.
  const hasRange = request.header("range") !== undefined;
  if (packed && !plain && !hasRange && !acceptsGzip(request)) return text(406, ONLY_GZIP);
  const usePacked = packed !== undefined && (!plain || (acceptsGzip(request) && !hasRange));
  const type = contentTypeOf(path);
  const servedPath = usePacked ? `${path}.gz` : path;
  const options = {
    type,
    cacheControl: cacheControlFor(core, servedPath, (usePacked ? packed : plain)?.size, type),
    revision,
    isPacked: usePacked,
  };
  const isStandard = isStandardPage(core, volume, path);
  const response = fileResponse(request, volume, servedPath, options);
  if (!response || response.status > 299) return response;
  response.isStandard = isStandard;
  // The edge adds this by itself. A browser's copy must have it, in case a sandboxed page is the next to ask.
  if (request.via === "lan") response.headers["access-control-allow-origin"] = "*";
  if (packed) response.headers.vary = "accept-encoding";
  if (usePacked) response.headers["content-encoding"] = "gzip";
  return response;
}

/** Reads the card, or gives null when it is out, even if nobody has noticed that yet. */
function fromCard<Result>(core: WwwCore, read: (volume: ReadableVolume) => Result): Result | null {
  try {
    return core.storage.available ? read(withoutSecrets(core)) : null;
  } catch (error) {
    if (error instanceof StorageError && error.fault === "absent") return null;
    throw error;
  }
}

/** A file below `/www`: the card's if it has one, else the firmware's own. */
function serveFile(core: WwwCore, urlPath: string, request: Request): Response | undefined {
  const path = WWW_FOLDER + urlPath;
  const own = fromCard(core, (volume) => serveFrom(core, volume, path, request, ""));
  if (own) return own;
  const builtIn = serveFrom(core, core.board.builtIn, path, request, `-${FIRMWARE_VERSION}`);
  // While the card is out, the edge's copy of the owner's file must not give way to ours, or to a generated one.
  const edgeHas = own === null && request.via === "link" && request.header("if-none-match");
  // A page with slots has more at the end of its tag.
  if (!edgeHas || (builtIn?.headers.etag && edgeHas.startsWith(builtIn.headers.etag.slice(0, -1))))
    return builtIn;
  builtIn?.body?.close();
  throw new HttpError(503, CARD_IS_OUT);
}

/** The public console shows the name of a page that exists, in one spelling. */
function asPage(response: Response, filePath: string): Response {
  if (response.headers["content-type"] !== HTML_TYPE) return response;
  const name = filePath.toLowerCase().replace(PAGE_ENDING, "") || "/";
  if (response.status === 200) response.page = [...name].slice(0, MAX_PAGE_NAME_LENGTH).join("");
  return response;
}

/** The `404.html` nearest to the path. */
function notFoundPage(core: WwwCore, volume: ReadableVolume, urlPath: string): Response | undefined {
  let folder = WWW_FOLDER + (isServable(urlPath) && !SHORT_NAME.test(urlPath) ? urlPath : "/");
  while (folder !== WWW_FOLDER) {
    folder = parentOf(folder);
    const path = `${folder}/404.html`;
    if (!isFile(volume, path)) continue;
    const isStandard = isStandardPage(core, volume, path);
    return { ...respond(404, HTML_TYPE, new FileBody(volume.openRead(path)), NO_STORE), isStandard };
  }
  return undefined;
}

function notFound(core: WwwCore, urlPath: string): Response {
  const own = fromCard(core, (volume) => notFoundPage(core, volume, urlPath));
  if (own === null) return text(503, CARD_IS_OUT);
  return own ?? notFoundPage(core, core.board.builtIn, "/") ?? text(404, "Not found.");
}

/** A visitor's query goes along, unless the location has its own. The relay keeps it back, and so has to add it. */
function redirectWithQuery({ query, via }: Request, status: number, location: string): Response {
  if (location.includes("?")) return redirect(status, location);
  const end = `${location}#`.indexOf("#");
  const response = redirect(status, location.slice(0, end) + (query && `?${query}`) + location.slice(end));
  if (via === "link" && !query) response.headers[KEEP_QUERY_HEADER] = "1";
  return response;
}

function templatePath(urlPath: string): string {
  return `${WWW_FOLDER}${urlPath.slice(0, -".html".length)}.tpl.html`;
}

/** Each volume's template comes before its plain file, which may be the stock page that the owner has replaced. */
function findTemplateVolume(core: WwwCore, urlPath: string): ReadableVolume | undefined {
  if (!urlPath.toLowerCase().endsWith(".html")) return undefined;
  const path = templatePath(urlPath);
  if (fromCard(core, (volume) => isFile(volume, path))) return core.storage.volume;
  const isBuiltIn =
    core.board.builtIn.stat(path) && !fromCard(core, (volume) => volume.stat(WWW_FOLDER + urlPath));
  return isBuiltIn ? core.board.builtIn : undefined;
}

/** The file that a path names, or its page. `.html` and `index.html` may be left out. */
function serveNamed({ core, templates }: Site, path: string, request: Request): Response | undefined {
  if (!isServable(path)) return undefined;
  for (const candidate of path.endsWith("/") ? [`${path}index.html`] : [path, `${path}.html`]) {
    const volume = findTemplateVolume(core, candidate);
    const source = templatePath(candidate);
    if (volume && templates && !isAlias(volume, source)) {
      const isStandard = isStandardPage(core, volume, source);
      return asPage(
        { ...streamed(HTML_TYPE, templates.render(volume, source, request)), isStandard },
        candidate,
      );
    }
    const response = serveFile(core, candidate, request);
    if (response) return asPage(response, candidate);
  }
  if (path !== STANDARD_HOME) return undefined;
  const home = serveFrom(
    core,
    core.board.builtIn,
    `${WWW_FOLDER}/index.html`,
    request,
    `-${FIRMWARE_VERSION}`,
  );
  return home && asPage(home, path);
}

/** The path with its final slash added or dropped, if a page is there. */
function findTwin(core: WwwCore, path: string): string | undefined {
  const isFolder = path.endsWith("/");
  const twin = isFolder ? path.slice(0, -1) : `${path}/`;
  if (!twin || !isServable(twin)) return undefined;
  const page = twin + (isFolder ? ".html" : "index.html");
  const hasPage =
    fromCard(core, (volume) => volume.stat(WWW_FOLDER + page)) ??
    core.board.builtIn.stat(WWW_FOLDER + page) ??
    core.board.builtIn.stat(`${WWW_FOLDER}${page}.gz`) ??
    findTemplateVolume(core, page);
  return hasPage || twin === STANDARD_HOME ? twin : undefined;
}

function rulesFor(core: WwwCore, path: string): Rules | undefined {
  return fromCard(core, () => findRules(core.storage.volume, path)) ?? undefined;
}

/** What the rules or the files have for a path. Redirects come first, as on Cloudflare Pages. */
function serveByRules(
  site: Site,
  path: string,
  request: Request,
  rules: Rules | undefined,
): Response | undefined {
  if (rules?.to === undefined) return serveNamed(site, path, request);
  if (rules.status !== 200) return redirectWithQuery(request, rules.status ?? 302, rules.to);
  return serveNamed(site, rules.to, request) ?? serveNamed(site, `${rules.to}/`, request);
}

function serveMissing(site: Site, request: Request, rules: Rules | undefined): Response {
  const { path } = request;
  const twin = findTwin(site.core, path);
  if (twin) return redirectWithQuery(request, 308, encodePath(twin));
  const mayBePage = isServable(path) && !nameOf(path).includes(".");
  const fallback = mayBePage && rules?.fallback && serveNamed(site, rules.fallback, request);
  if (!fallback) return notFound(site.core, path);
  // Or every path that a scanner tries would take a place among the edge's copies.
  fallback.headers["cache-control"] = NO_STORE;
  return fallback;
}

function serve(site: Site, request: Request): Response {
  const rules = rulesFor(site.core, request.path);
  const response = serveByRules(site, request.path, request, rules) ?? serveMissing(site, request, rules);
  return applyPolicy(site.core, request, response, rules);
}

/** For a route that gives way to the owner's file of the same name, or to a redirect. */
export function serveWwwFile(core: WwwCore, urlPath: string, request: Request): Response | undefined {
  const rules = rulesFor(core, urlPath);
  const response = serveByRules({ core, templates: undefined }, urlPath, request, rules);
  return response && applyPolicy(core, request, response, rules);
}

const TABLE = routeTable<Site & { readonly look: Look }>([
  {
    method: "GET",
    path: "/*",
    handle: (site, request) => site.look.fill(serve(site, request), request.path),
  },
]);

/** The files below `/www`. It takes every path, so it comes last. */
export function wwwRoutes(core: WwwCore, templates?: Templates): Routes {
  return bindRoutes(TABLE, { core, templates, look: new Look(core, hasOwnHome) });
}
