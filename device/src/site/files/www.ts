import { HttpError } from "../../../common/errors.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import { withoutSecrets } from "../../base/secrets/secret-files.ts";
import { isFile } from "../../base/storage/files.ts";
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

export const WWW_FOLDER = "/www";
const PAGE_CACHE_SECONDS = 10;
const FILE_CACHE_SECONDS = 60;
const IMMUTABLE = "public, max-age=31536000, immutable";
const ONLY_GZIP =
  "This file is kept only gzipped: try curl --compressed. For plain data, see /lite and /stats.\n";
const CARD_IS_OUT = "The card is not in.";
const MAX_PATH_LENGTH = 200;
const MAX_PAGE_NAME_LENGTH = 47;
const UNSERVED_PATH =
  /\/\.(?!well-known\/)|[. ](\/|$)|\/ |~\d|[:*?"<>|]|\.(tmp|bak)$|\.tpl(\.html(\.gz)?)?$/i;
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
  readonly look: Look;
}

/** Hidden files, leftovers and templates' sources are not served, nor the other names that FAT has for a file: `A~1`, `a.`, `a `. */
function isServable(path: string): boolean {
  if (path.length > MAX_PATH_LENGTH) return false;
  return !UNSERVED_PATH.test(path);
}

function acceptsGzip(request: Request): boolean {
  return TAKES_GZIP.test(request.header("accept-encoding") ?? "");
}

/** A name cannot tell a hash from a date, so only the firmware's own bundles are immutable. */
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
  const response = fileResponse(request, volume, servedPath, options);
  if (!response || response.status > 299) return response;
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
export function serveWwwFile(core: WwwCore, urlPath: string, request: Request): Response | undefined {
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
function asPage(core: Pick<Core, "config">, response: Response, filePath: string): Response {
  if (response.headers["content-type"] !== HTML_TYPE) return response;
  const policy = core.config.content_security_policy;
  if (policy) response.headers["content-security-policy"] = policy;
  const name = filePath.toLowerCase().replace(PAGE_ENDING, "") || "/";
  if (response.status === 200) response.page = [...name].slice(0, MAX_PAGE_NAME_LENGTH).join("");
  return response;
}

function notFound(core: WwwCore): Response {
  const path = `${WWW_FOLDER}/404.html`;
  const open = (volume: ReadableVolume): FileBody | undefined =>
    volume.stat(path) && new FileBody(volume.openRead(path));
  const own = fromCard(core, open);
  if (own === null) return text(503, CARD_IS_OUT);
  const body = own ?? open(core.board.builtIn);
  return body ? respond(404, HTML_TYPE, body, NO_STORE) : text(404, "Not found.");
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

function serve({ core, templates }: Site, request: Request): Response {
  const { path } = request;
  if (!isServable(path)) return notFound(core);
  const isFolder = path.endsWith("/");
  for (const candidate of isFolder ? [`${path}index.html`] : [path, `${path}.html`]) {
    const volume = findTemplateVolume(core, candidate);
    const page = volume && templates?.render(volume, templatePath(candidate), request);
    const response = page ? streamed(HTML_TYPE, page) : serveWwwFile(core, candidate, request);
    if (response) return asPage(core, response, candidate);
  }
  const twin = isFolder ? path.slice(0, -1) : `${path}/`;
  const twinPage = twin + (isFolder ? ".html" : "index.html");
  const hasTwin =
    fromCard(core, (volume) => volume.stat(WWW_FOLDER + twinPage)) ??
    core.board.builtIn.stat(WWW_FOLDER + twinPage) ??
    findTemplateVolume(core, twinPage);
  return twin && hasTwin ? redirect(302, encodeURI(twin).replaceAll("#", "%23")) : notFound(core);
}

const TABLE = routeTable<Site>([
  {
    method: "GET",
    path: "/*",
    handle: (site, request) => site.look.fill(serve(site, request), request.path),
  },
]);

/** The files below `/www`. It takes every path, so it comes last. */
export function wwwRoutes(core: WwwCore, templates?: Templates): Routes {
  return bindRoutes(TABLE, { core, templates, look: new Look(core) });
}
