import { decodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import type { BodySource } from "../../base/body.ts";
import type { EdgeLink, RelayReply } from "../../base/edge-link.ts";

const MAX_REPLY_BYTES = 640;

export function requireLink(link: EdgeLink): void {
  if (!link.isUp) throw new HttpError(503, "The chip is not linked to the Worker.");
}

/** Reads a short reply, and cuts off a longer one. */
async function readReply(reply: RelayReply): Promise<string> {
  const bytes = new Uint8Array(MAX_REPLY_BYTES);
  let count = 0;
  await reply.readBody((piece) => {
    const kept = piece.subarray(0, MAX_REPLY_BYTES - count);
    bytes.set(kept, count);
    count += kept.length;
  });
  return decodeUtf8(bytes.subarray(0, count));
}

/** The relay's refusal, in its own words. */
export async function refusalOf(reply: RelayReply): Promise<HttpError> {
  return new HttpError(reply.status, await readReply(reply));
}

/** Posts to the relay's backup service. Rejects with an `HttpError` if that refuses. */
export async function post<Answer>(link: EdgeLink, path: string, body?: BodySource): Promise<Answer> {
  const reply = await link.call("POST", `/backups/${path}`, undefined, body);
  if (reply.status !== 200) throw await refusalOf(reply);
  return JSON.parse(await readReply(reply));
}
