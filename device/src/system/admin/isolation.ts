import { CONTENT_SECURITY_POLICY } from "#shared/security-headers";
import type { Request, Response } from "../../net/http/message.ts";
import { isDocumentType } from "../../net/http/responses.ts";

/** Everything but `allow-same-origin`: the page works, as a stranger to the panel. */
const SANDBOX = "sandbox allow-scripts allow-forms allow-popups allow-modals allow-downloads";

/**
 * On the LAN the site shares the panel's origin, and a browser that has signed in sends the password with
 * every request to it. Such a browser gets uploaded pages and SVG images in an origin of their own.
 */
export function isolateFromPanel(request: Request, response: Response): void {
  const { headers } = response;
  if (request.method !== "GET" && request.method !== "HEAD") return;
  if (!request.header("authorization")) {
    // Another origin, such as a sandboxed page's, is only ever given what is public.
    const origin = request.header("origin");
    const isForeign =
      origin !== undefined && origin.toLowerCase() !== `http://${request.header("host")}`.toLowerCase();
    if (isForeign) headers["access-control-allow-origin"] ??= "*";
    return;
  }
  if (response.isStandard || !isDocumentType(headers["content-type"] ?? "")) return;
  // A comma starts a second policy, which the owner's own cannot loosen.
  const policy = headers["content-security-policy"] ?? CONTENT_SECURITY_POLICY;
  headers["content-security-policy"] = policy ? `${policy}, ${SANDBOX}` : SANDBOX;
}
