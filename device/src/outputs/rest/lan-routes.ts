import { readText } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { JSON_TYPE, json, jsonArray, streamed } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { shownParts } from "../../things/calibration.ts";
import { stateJson } from "../../things/state.ts";
import { MAX_WRITE_BYTES, type Thing } from "../../things/thing.ts";
import { parseWrite, writeTo } from "../../things/write.ts";
import { METRICS_TYPE, metrics } from "../metrics/metrics.ts";
import type { Things } from "../things.ts";
import type { SocketHub } from "../websocket/hub.ts";
import { idOf, stateResponse } from "./public-routes.ts";

async function write({ registry, file }: Things, request: Request): Promise<Response> {
  const { value } = parseWrite(await readText(request, MAX_WRITE_BYTES));
  const thing = await file.whenApplied(() => registry.find(idOf(request)));
  await writeTo(thing, value, request);
  return stateResponse(thing as Thing);
}

function adminJson(thing: Thing): string {
  let units = "";
  for (const [name, , unit] of shownParts(thing)) if (unit) units += `,"${name}":${JSON.stringify(unit)}`;
  const extras = `"writable":${thing.isWritable},"units":{${units.slice(1)}},"declaration":${thing.source}`;
  return `${stateJson(thing).slice(0, -1)},${extras}}`;
}

function* describeAll({ registry, file, mqtt }: Things): Generator<string, void> {
  yield '{"things":';
  yield* jsonArray(registry.list(), adminJson);
  yield `,"mistakes":[${file.mistakes.join()}],"warnings":[${file.warnings.join()}]`;
  yield `,"mqtt":${JSON.stringify(mqtt ? { connected: mqtt.isConnected, failure: mqtt.failure } : null)}}`;
}

const LAN_TABLE = routeTable<SocketHub>([
  {
    method: "POST",
    path: "/api/things/*",
    handle: ({ things }, request) => things.guard.check(request) ?? write(things, request),
  },
  {
    method: "GET",
    path: "/metrics",
    handle: ({ things }, request) =>
      things.guard.checkPlace(request) ?? streamed(METRICS_TYPE, metrics(things.registry)),
  },
  {
    method: "GET",
    path: "/ws",
    handle: (hub, request) => hub.things.file.whenApplied(() => hub.accept(request)),
  },
]);

const ADMIN_TABLE = routeTable<SocketHub>([
  {
    method: "GET",
    path: "/admin/things",
    handle: ({ things }) => things.file.whenApplied(() => streamed(JSON_TYPE, describeAll(things))),
  },
  { method: "GET", path: "/admin/things/kinds", handle: ({ things }) => json(things.file.describeKinds()) },
  { method: "POST", path: "/admin/things/ticket", handle: (hub) => json({ ticket: hub.issueTicket() }) },
]);

/** Writes, `/ws` and `/metrics`, for the LAN's router only. They ask the guard themselves. */
export function lanThingRoutes(hub: SocketHub): Routes {
  return bindRoutes(LAN_TABLE, hub);
}

/** Unguarded: for the admin's router. */
export function adminThingRoutes(hub: SocketHub): Routes {
  return bindRoutes(ADMIN_TABLE, hub);
}
