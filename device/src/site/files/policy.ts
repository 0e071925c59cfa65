import type { Core } from "../../base/core.ts";
import { type ReadableVolume, StorageError } from "../../board.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { HTML_TYPE, isDocumentType, NO_STORE } from "../../net/http/responses.ts";
import { type Rules, readStart } from "./rules.ts";

export const IMMUTABLE = "public, max-age=31536000, immutable";

/** Whatever a generator writes, and whatever it embeds. An empty value keeps the edge from adding its own. */
const OWNER_HEADERS: Readonly<Record<string, string>> = Object.freeze({
  "content-security-policy": "default-src * data: blob: 'unsafe-inline' 'unsafe-eval'",
  "x-frame-options": "SAMEORIGIN",
  "cross-origin-opener-policy": "",
  "permissions-policy": "",
});
const STANDARD_NAME = /^\/www\/(index|chip|history|guestbook|console|lite|404)(\.tpl)?\.html$/i;
const HOME_PATHS = Object.freeze(["/www/index.tpl.html", "/www/index.html"]);
const MARK_BYTES = 768;
const MARK = '<meta name="generator" content="chipsite">';
const FIRST_RELEASE_MARK = 'content="A website served by one ESP32, with live';

/** A page of ours, or the owner's edit of one. It has a standard page's name, and says so near its start. */
export function isStandardPage(core: Pick<Core, "board">, volume: ReadableVolume, path: string): boolean {
  if (!STANDARD_NAME.test(path)) return false;
  const start = readStart(volume, path, MARK_BYTES);
  // The image holds most pages only gzipped.
  return start ? start.includes(MARK) || start.includes(FIRST_RELEASE_MARK) : volume === core.board.builtIn;
}

/** Whether `/` is a page of the owner's, which leaves the standard home page at `/chip`. */
export function hasOwnHome(core: Pick<Core, "board" | "storage">): boolean {
  const { available, volume } = core.storage;
  try {
    const path = available && HOME_PATHS.find((each) => volume.stat(each));
    return !!path && !isStandardPage(core, volume, path);
  } catch (error) {
    if (error instanceof StorageError) return false;
    throw error;
  }
}

/** The first rule for a header replaces ours, and later ones add to it. */
function applyHeaders({ headers }: Response, added: readonly string[]): void {
  for (let index = 0; index < added.length; index += 2) {
    const name = added[index] ?? "";
    const value = added[index + 1] ?? "";
    let isFirst = true;
    for (let earlier = 0; earlier < index; earlier += 2) isFirst &&= added[earlier] !== name;
    headers[name] = isFirst || !value || !headers[name] ? value : `${headers[name]}, ${value}`;
  }
}

/** Gives a file its policy: the strict one by default for a standard page, and for any other the owner's. */
export function applyPolicy(
  core: Pick<Core, "config">,
  request: Request,
  response: Response,
  rules: Rules | undefined,
): Response {
  const { headers } = response;
  const type = headers["content-type"] ?? "";
  const cacheControl = headers["cache-control"] ?? NO_STORE;
  const isOwners = !response.isStandard && cacheControl !== IMMUTABLE;
  // A worker takes its policy from its script.
  if (isOwners && (isDocumentType(type) || type.includes("javascript") || type.includes("pdf"))) {
    Object.assign(headers, OWNER_HEADERS);
  }
  const policy = core.config.content_security_policy;
  if (policy && type === HTML_TYPE) headers["content-security-policy"] = policy;
  if (!isOwners || !rules) return response;
  if (rules.isHashed && response.status < 300) headers["cache-control"] = IMMUTABLE;
  applyHeaders(response, rules.headers);
  if (response.status > 299 && type) headers["content-type"] = type;
  // On the LAN, a document that a browser kept from before it signed in would escape the sandbox.
  const mustAsk = request.via === "lan" && isDocumentType(headers["content-type"] ?? "");
  if (mustAsk || cacheControl === NO_STORE) headers["cache-control"] = cacheControl;
  return response;
}
