import type { Request, Response } from "../../net/http/message.ts";
import { json } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { donePage, refusalPage, wantsPage } from "./outcome-page.ts";
import type { Updater } from "./updater.ts";

const INSTALLED =
  "The chip is restarting into the new firmware. Leave it powered: the firmware stays after a healthy " +
  "minute, and otherwise the old one comes back.";

async function install(updater: Updater, request: Request): Promise<Response> {
  try {
    const installed = await updater.install(request);
    return wantsPage(request) ? donePage(updater.core, "Installed", INSTALLED) : json(installed);
  } catch (error) {
    return refusalPage(updater.core, request, error);
  }
}

function rollBack(updater: Updater, request: Request): Response {
  try {
    updater.rollBack();
    if (!wantsPage(request)) return json({ ok: true });
    return donePage(
      updater.core,
      "Going back",
      "The chip is restarting into the firmware that it had before.",
    );
  } catch (error) {
    return refusalPage(updater.core, request, error);
  }
}

const TABLE = routeTable<Updater>([
  { method: "POST", path: "/_ota", handle: install },
  { method: "GET", path: "/admin/update", handle: (updater) => json(updater.status()) },
  { method: "POST", path: "/admin/rollback", handle: rollBack },
]);

/** Admin routes, unguarded. */
export function updateRoutes(updater: Updater): Routes {
  return bindRoutes(TABLE, updater);
}
