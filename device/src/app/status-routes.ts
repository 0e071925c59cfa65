import type { AppStatus } from "../../common/app-api.ts";
import { APP_ADMIN_PATH } from "../../common/app-api.ts";
import type { Response } from "../net/http/message.ts";
import { json, text } from "../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../net/http/router.ts";
import type { AppRunner } from "./runner.ts";

function status(app: AppRunner | undefined): AppStatus {
  return app?.status() ?? { hash: null, stopped: null, errors: [], routes: [] };
}

function tryAgain(app: AppRunner | undefined): Response {
  if (!app) return text(409, "This firmware has no app.");
  app.tryAgain();
  return text(200, "Restarting.");
}

const TABLE = routeTable<AppRunner | undefined>([
  { method: "GET", path: APP_ADMIN_PATH, handle: (app) => json(status(app)) },
  { method: "POST", path: APP_ADMIN_PATH, handle: tryAgain },
]);

/** How the app is doing, and a new start for it. */
export function appStatusRoutes(app: AppRunner | undefined): Routes {
  return bindRoutes(TABLE, app);
}
