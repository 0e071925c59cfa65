import { json, NO_STORE, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import type { StatsReporter } from "./reporter.ts";

const TABLE = routeTable<StatsReporter>([
  { method: "GET", path: "/stats", handle: (reporter) => json(reporter.served()) },
  { method: "GET", path: "/ping", handle: () => text(200, "pong") },
  // Only the relay streams. A 204 tells an EventSource on the LAN not to try again.
  {
    method: "GET",
    path: "/_stream",
    handle: () => ({ status: 204, headers: { "cache-control": NO_STORE } }),
  },
]);

/** What the relay answers by itself, for visitors on the LAN. */
export function statsRoutes(reporter: StatsReporter): Routes {
  return bindRoutes(TABLE, reporter);
}
