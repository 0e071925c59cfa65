import { HTTPException } from "hono/http-exception";
import { MAX_PUBLIC_BODY_BYTES } from "#shared/limits";
import { joinBytes } from "../common/bytes.ts";

function tooLarge(): HTTPException {
  return new HTTPException(413, {
    message: `A request's body may be ${MAX_PUBLIC_BODY_BYTES} bytes at most.`,
  });
}

/** Reads a visitor's body whole, so that a slow upload holds nothing of the chip's. Throws 413 past the limit. */
export async function readBody(request: Request): Promise<Uint8Array> {
  if (Number(request.headers.get("content-length")) > MAX_PUBLIC_BODY_BYTES) throw tooLarge();
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of request.body?.values({ preventCancel: true }) ?? []) {
    length += piece.length;
    if (length > MAX_PUBLIC_BODY_BYTES) throw tooLarge();
    pieces.push(piece);
  }
  return joinBytes(pieces);
}
