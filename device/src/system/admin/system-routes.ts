import type { Core } from "../../base/core.ts";
import { ERROR_LOG_PATH, OLD_ERROR_LOG_PATH } from "../../base/error-log.ts";
import { removeIfPresent } from "../../base/storage/files.ts";
import type { Volume } from "../../board.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import { parameter } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { NO_STORE, TEXT_TYPE, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";

/** Long enough for the answer to leave. */
const RESTART_DELAY_MS = 300;

type SystemCore = Pick<Core, "board" | "lifecycle" | "storage" | "timers">;

/** Flash takes the errors that the card cannot. */
function logVolume({ board, storage }: SystemCore): Volume {
  return storage.available ? storage.volume : board.flash;
}

function serveLog(core: SystemCore, request: Request, path: string): Response {
  const volume = parameter(request.query, "from") === "flash" ? core.board.flash : logVolume(core);
  return fileResponse(request, volume, path, { type: TEXT_TYPE, cacheControl: NO_STORE }) ?? text(200, "");
}

function clearLogs(core: SystemCore): Response {
  for (const volume of [core.board.flash, logVolume(core)]) {
    removeIfPresent(volume, ERROR_LOG_PATH);
    removeIfPresent(volume, OLD_ERROR_LOG_PATH);
  }
  return text(200, "OK");
}

function reboot({ lifecycle, timers }: SystemCore): Response {
  timers.after(RESTART_DELAY_MS, "admin", () => lifecycle.restart("the owner asked for it"));
  return text(200, "Restarting.");
}

const TABLE = routeTable<SystemCore>([
  {
    method: "GET",
    path: "/admin/errors.log",
    handle: (core, request) => serveLog(core, request, ERROR_LOG_PATH),
  },
  {
    method: "GET",
    path: "/admin/errors.log.old",
    handle: (core, request) => serveLog(core, request, OLD_ERROR_LOG_PATH),
  },
  { method: "POST", path: "/admin/errors/clear", handle: clearLogs },
  { method: "POST", path: "/admin/reboot", handle: reboot },
]);

/** The error log and the restart. They need no feature to be running. */
export function systemRoutes(core: SystemCore): Routes {
  return bindRoutes(TABLE, core);
}
