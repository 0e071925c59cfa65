import type { Core } from "../../base/core.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { NO_STORE, redirect, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { contentTypeOf } from "../../site/files/content-types.ts";

/** Scripts come from the panel's own folder alone, never from `/www`, where any upload could be one. */
function policyFor(host: string | undefined): string {
  // A policy cannot name an IPv6 address.
  const own = host === undefined || host.startsWith("[") ? "'self'" : `${host}/admin/assets/`;
  return `default-src 'none'; script-src ${own}; style-src ${own}; connect-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;
}

/** The image holds the assets gzipped only, since every browser takes that. */
function serveAsset({ board }: Pick<Core, "board">, request: Request): Response {
  const options = { type: contentTypeOf(request.path), cacheControl: "private, max-age=31536000, immutable" };
  const path = `${request.path}.gz`;
  // The charts are shared with the built-in pages.
  const response =
    fileResponse(request, board.builtIn, path, options) ??
    fileResponse(request, board.builtIn, path.replace("/admin/", "/www/"), options);
  if (!response) return text(404, "Not found.");
  if (response.status < 300) response.headers["content-encoding"] = "gzip";
  return response;
}

function servePage({ board }: Pick<Core, "board">, request: Request): Response {
  const path = "/admin/index.html";
  const response = fileResponse(request, board.builtIn, path, {
    type: contentTypeOf(path),
    cacheControl: NO_STORE,
  });
  if (!response) return text(404, "This firmware was built without the panel.");
  response.headers["content-security-policy"] = policyFor(request.header("host"));
  return response;
}

const TABLE = routeTable<Pick<Core, "board">>([
  { method: "GET", path: "/admin", handle: servePage },
  { method: "GET", path: "/admin/", handle: () => redirect(302, "/admin") },
  { method: "GET", path: "/admin/assets/*", handle: serveAsset },
]);

/** The panel's own files. They are in the firmware's image, outside `/www`, so they need no card. */
export function panelRoutes(core: Pick<Core, "board">): Routes {
  return bindRoutes(TABLE, core);
}
