import { HttpError } from "../../../common/errors.ts";
import type { BodySource } from "../../base/body.ts";
import type { EdgeLink, RelayReply } from "../../base/edge-link.ts";
import { JSON_TYPE } from "../../net/http/responses.ts";

/** Hands a JSON body to one of the relay's services. Rejects with an `HttpError` that the owner can read. */
export async function askRelay(
  link: EdgeLink,
  method: string,
  path: string,
  body?: BodySource,
): Promise<RelayReply> {
  const reply = await link.call(method, path, { "content-type": JSON_TYPE }, body).catch(() => undefined);
  if (!reply) {
    if (!link.isConfigured)
      throw new HttpError(503, "This needs a Worker, and config.txt names none. Add one in Settings.");
    throw new HttpError(503, `The link to the Worker is ${link.isUp ? "busy" : "down"}. Please try again.`);
  }
  if (reply.status < 300) return reply;
  reply.close();
  if (reply.status === 404) throw new HttpError(502, "The Worker is too old for this. Run chipsite deploy.");
  throw new HttpError(
    502,
    `The Worker refused it (${reply.status}). Try again, or update it with chipsite deploy.`,
  );
}

/** For a service whose answer says nothing more. */
export async function callRelay(
  link: EdgeLink,
  method: string,
  path: string,
  body?: BodySource,
): Promise<void> {
  (await askRelay(link, method, path, body)).close();
}
