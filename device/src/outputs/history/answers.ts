import { fingerprint } from "../../base/fingerprint.ts";
import type { Timers } from "../../base/timers.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { cacheAtEdge, JSON_TYPE, streamed, taggedText } from "../../net/http/responses.ts";

export const CSV_TYPE = "text/csv; charset=utf-8";
const OPEN_SECONDS = 60;
const CLOSED_SECONDS = 3600;
const ENTRIES_A_TURN = 16;

/** Even a closed period can change, by an import or a restore, so nothing here is immutable. */
export function cacheControlFor(isOpen: boolean): string {
  return cacheAtEdge(isOpen ? OPEN_SECONDS : CLOSED_SECONDS);
}

export function taggedJson(value: unknown, isOpen: boolean): Response {
  return taggedText(JSON_TYPE, JSON.stringify(value), cacheControlFor(isOpen));
}

/** An `etag` for pieces that are too many to hold, taken over several turns. */
export async function tagPieces(timers: Timers, request: Request, pieces: Iterable<string>): Promise<string> {
  let hash = fingerprint("");
  for (const piece of pieces) {
    if (request.cancelled) break;
    if (piece) hash = fingerprint(piece, hash);
    else await timers.pause(0);
  }
  return `"${hash.toString(36)}"`;
}

/** Runs `generate` twice: once for the `etag`, and once for the body. */
export async function taggedJsonStream(
  timers: Timers,
  request: Request,
  generate: () => Generator<string, void>,
  isOpen: boolean,
): Promise<Response> {
  const etag = await tagPieces(timers, request, generate());
  const response = streamed(JSON_TYPE, generate(), cacheControlFor(isOpen));
  response.headers.etag = etag;
  return response;
}

/** Streams a JSON array of the labels that `isWanted`, giving way however few they are. */
export function* labelArray(
  labels: Iterable<string>,
  isWanted: (label: string) => boolean,
): Generator<string, void> {
  let separator = "";
  let seen = 0;
  yield "[";
  for (const label of labels) {
    if (isWanted(label)) {
      yield `${separator}"${label}"`;
      separator = ",";
    }
    if (++seen % ENTRIES_A_TURN === 0) yield "";
  }
  yield "]";
}
