import { AUDIENCE_PATH, MAX_AUDIENCE_BYTES } from "#shared/audience";
import { HttpError } from "../../../common/errors.ts";
import type { EdgeLink } from "../../base/edge-link.ts";
import { BytesBody } from "../../net/http/bodies.ts";
import { parameter } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { JSON_TYPE, NO_STORE, respond, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { askRelay, callRelay } from "./call-relay.ts";

async function passOn(link: EdgeLink, { query }: Request): Promise<Response> {
  const month = parameter(query, "month") === "last" ? "?month=last" : "";
  const reply = await askRelay(link, "GET", AUDIENCE_PATH + month);
  const bytes = new Uint8Array(MAX_AUDIENCE_BYTES);
  let count = 0;
  await reply.readBody((piece) => {
    if (count + piece.length > bytes.length) throw new HttpError(502, "The Worker's answer is too long.");
    bytes.set(piece, count);
    count += piece.length;
  });
  return respond(200, JSON_TYPE, new BytesBody(bytes.subarray(0, count)), NO_STORE);
}

async function clear(link: EdgeLink): Promise<Response> {
  await callRelay(link, "DELETE", AUDIENCE_PATH);
  return text(200, "The lists are empty.");
}

const TABLE = routeTable<EdgeLink>([
  { method: "GET", path: "/admin/audience", handle: passOn },
  { method: "POST", path: "/admin/audience/clear", handle: clear },
]);

/** The most-read pages and the referring sites. The relay keeps them, so they cost the chip no memory. */
export function audienceRoutes(link: EdgeLink): Routes {
  return bindRoutes(TABLE, link);
}
