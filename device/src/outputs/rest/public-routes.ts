import { BytesBody } from "../../net/http/bodies.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { JSON_TYPE, jsonArray, NO_STORE, respond, streamed, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import type { Registry } from "../../things/registry.ts";
import { partState, stateJson } from "../../things/state.ts";
import type { Thing } from "../../things/thing.ts";
import type { Things } from "../things.ts";

const API_PATH = "/api/things";

export function idOf(request: Request): string {
  return request.path.slice(API_PATH.length + 1);
}

export function stateResponse(thing: Thing, json = stateJson(thing)): Response {
  return respond(thing.isDead ? 503 : 200, JSON_TYPE, new BytesBody(json));
}

/** Only what is public may be read by a page from elsewhere. */
function shared(response: Response, isPublic: boolean): Response {
  if (isPublic) response.headers["access-control-allow-origin"] = "*";
  return response;
}

function* listPublic(registry: Registry): Generator<Thing, void> {
  for (const thing of registry.list()) if (thing.isPublic) yield thing;
}

function readAll(things: Things, request: Request): Response {
  const isLocal = things.isLocal(request);
  const list = isLocal ? things.registry.list() : listPublic(things.registry);
  return shared(streamed(JSON_TYPE, jsonArray(list, stateJson)), !isLocal);
}

function readOne(things: Things, request: Request): Response {
  if (idOf(request) === "") return readAll(things, request);
  const [id = "", ...part] = idOf(request).split(".", 3);
  const thing = things.registry.find(id);
  if (thing && (thing.isPublic || things.isLocal(request))) {
    const json = part.length > 0 ? JSON.stringify(partState(thing, part.join("."))) : stateJson(thing);
    if (json) return shared(stateResponse(thing, json), thing.isPublic);
  }
  return shared(text(404, "There is no such thing."), true);
}

function allowReads(): Response {
  const headers = { "access-control-allow-methods": "GET", "cache-control": NO_STORE };
  return shared({ status: 204, headers }, true);
}

const TABLE = routeTable<Things>([
  {
    method: "GET",
    path: API_PATH,
    handle: (things, request) => things.file.whenApplied(() => readAll(things, request)),
  },
  {
    method: "GET",
    path: `${API_PATH}/*`,
    handle: (things, request) => things.file.whenApplied(() => readOne(things, request)),
  },
  { method: "OPTIONS", path: API_PATH, handle: allowReads },
  { method: "OPTIONS", path: `${API_PATH}/*`, handle: allowReads },
]);

/** The reads, for the relay and the LAN alike. */
export function publicThingRoutes(things: Things): Routes {
  return bindRoutes(TABLE, things);
}
