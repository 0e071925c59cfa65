import { decodeUtf8 } from "#shared/text";
import { describeError, HttpError } from "../../../common/errors.ts";
import type { BodySource } from "../../base/body.ts";
import type { EdgeLink, RelayReply } from "../../base/edge-link.ts";

const MAX_REPLY_BYTES = 640;

export function requireLink(link: EdgeLink): void {
  if (!link.isUp) throw new HttpError(503, "The chip is not linked to the Worker. Overview says why.");
}

/** A sentence for the owner. The card and the relay give one, but the link only a few words for the log. */
export function explain(error: unknown): string {
  const reason = describeError(error);
  if (error instanceof HttpError || reason.endsWith(".")) return reason;
  return `The link to the Worker broke (${reason}). If that goes on, run the self-test.`;
}

/** Reads a short reply, and cuts off a longer one. */
export async function readReply(reply: RelayReply, maxBytes = MAX_REPLY_BYTES): Promise<string> {
  const bytes = new Uint8Array(maxBytes);
  let count = 0;
  await reply.readBody((piece) => {
    const kept = piece.subarray(0, maxBytes - count);
    bytes.set(kept, count);
    count += kept.length;
  });
  return decodeUtf8(bytes.subarray(0, count));
}

/** The relay's refusal, in its own words. */
async function refusalOf(reply: RelayReply): Promise<HttpError> {
  return new HttpError(reply.status, await readReply(reply));
}

/** Gets from the relay's backup service. Rejects with an `HttpError` if that refuses. */
export async function get(link: EdgeLink, path: string): Promise<RelayReply> {
  const reply = await link.call("GET", `/backups/${path}`);
  if (reply.status !== 200) throw await refusalOf(reply);
  return reply;
}

/** Posts to the relay's backup service. Rejects with an `HttpError` if that refuses. */
export async function post<Answer>(link: EdgeLink, path: string, body?: BodySource): Promise<Answer> {
  const reply = await link.call("POST", `/backups/${path}`, undefined, body);
  if (reply.status !== 200) throw await refusalOf(reply);
  return JSON.parse(await readReply(reply));
}
