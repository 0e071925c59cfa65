import { CONTENT_SECURITY_POLICY } from "@chipsite/shared/security-headers";
import type { ReadableVolume } from "../../board.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { WWW_FOLDER } from "../../site/files/www.ts";

/** Everything but `allow-same-origin`: the page works, as a stranger to the panel. */
const SANDBOX = "sandbox allow-scripts allow-forms allow-popups allow-modals allow-downloads";

function isStandardPage(builtIn: ReadableVolume, page: string | undefined): boolean {
  if (page === undefined) return false;
  const path = `${WWW_FOLDER}${page === "/" ? "/index" : page}.html`;
  return (builtIn.stat(path) ?? builtIn.stat(`${path}.gz`)) !== undefined;
}

/**
 * On the LAN the site shares the panel's origin, and a browser that has signed in sends the password with
 * every request to it. Such a browser gets uploaded pages and SVG images in an origin of their own.
 */
export function isolateFromPanel(builtIn: ReadableVolume, request: Request, response: Response): void {
  const { headers } = response;
  if (request.method !== "GET" || response.status >= 400) return;
  // To a sandboxed page, its own modules and the public data are cross-origin.
  if (request.header("origin") === "null" && !request.header("authorization")) {
    headers["access-control-allow-origin"] = "null";
  }
  if (!request.header("authorization") || !/html|svg|\/xml/.test(headers["content-type"] ?? "")) return;
  if (isStandardPage(builtIn, response.page)) return;
  // A comma starts a second policy, which the owner's own cannot loosen.
  headers["content-security-policy"] =
    `${headers["content-security-policy"] ?? CONTENT_SECURITY_POLICY}, ${SANDBOX}`;
}
