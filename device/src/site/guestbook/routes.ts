import { paced } from "../../base/work.ts";
import { parameter } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { cacheAtEdge, JSON_TYPE, streamed } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import type { Guestbook } from "./guestbook.ts";
import { entriesPieces, locatePieces, repliesPieces } from "./public-json.ts";
import { checkedId, readPageQuery } from "./query.ts";
import { submit } from "./submit.ts";

const CACHE_SECONDS = 30;

async function answer(book: Guestbook, pieces: Iterable<string>, isSearch = false): Promise<Response> {
  await book.ready();
  const response = streamed(JSON_TYPE, paced(pieces, book.core.timers));
  // Searches are without number, and would push everything else out of the edge's store.
  if (isSearch) return response;
  response.headers["cache-control"] = cacheAtEdge(CACHE_SECONDS);
  response.headers.etag = `"${book.store.totals.digest.toString(36)}"`;
  return response;
}

async function entries(book: Guestbook, request: Request): Promise<Response> {
  const query = readPageQuery(request.query);
  const response = await answer(book, entriesPieces(book.store, query), query.search !== "");
  return query.search ? book.searches.join(request, response) : response;
}

async function lookUp(book: Guestbook, request: Request, pieces: typeof locatePieces): Promise<Response> {
  const id = checkedId(parameter(request.query, "id"));
  return book.lookups.join(request, await answer(book, pieces(book.store, id)));
}

function replies(book: Guestbook, request: Request): Promise<Response> {
  return lookUp(book, request, repliesPieces);
}

function locate(book: Guestbook, request: Request): Promise<Response> {
  return lookUp(book, request, locatePieces);
}

const TABLE = routeTable<Guestbook>([
  { method: "GET", path: "/guestbook/entries", query: ["page", "q"], handle: entries },
  { method: "GET", path: "/guestbook/replies", query: ["id"], handle: replies },
  { method: "GET", path: "/guestbook/locate", query: ["id"], handle: locate },
  { method: "POST", path: "/guestbook/submit", handle: submit },
]);

/** What visitors may read and post. */
export function guestbookRoutes(book: Guestbook): Routes {
  return bindRoutes(TABLE, book);
}
