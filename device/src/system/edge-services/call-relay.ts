import { HttpError } from "../../../common/errors.ts";
import type { BodySource } from "../../base/body.ts";
import type { EdgeLink } from "../../base/edge-link.ts";
import { JSON_TYPE } from "../../net/http/responses.ts";

/** Hands a JSON body to one of the relay's services. Rejects with an `HttpError` that the owner can read. */
export async function callRelay(
  link: EdgeLink,
  method: string,
  path: string,
  body?: BodySource,
): Promise<void> {
  const reply = await link.call(method, path, { "content-type": JSON_TYPE }, body).catch(() => undefined);
  if (!reply) {
    if (!link.isConfigured) throw new HttpError(503, "This needs a Worker, and config.txt names none.");
    throw new HttpError(503, `The link to the Worker is ${link.isUp ? "busy" : "down"}. Please try again.`);
  }
  reply.close();
  if (reply.status >= 300) throw new HttpError(502, `The Worker answered ${reply.status}.`);
}
