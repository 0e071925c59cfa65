import { watchCard } from "../../base/card-watch.ts";
import type { LoadedConfig } from "../../base/config/load-config.ts";
import type { Core } from "../../base/core.ts";
import type { Request, RequestHandler, Response } from "../../net/http/message.ts";
import { redirect, text } from "../../net/http/responses.ts";
import { bindRoutes, routeTable } from "../../net/http/router.ts";
import { LanServer } from "../../net/lan/lan-server.ts";
import { Station } from "../../net/wifi/station.ts";
import type { Page } from "../../outputs/display/layout.ts";
import { CardFiles } from "../admin/files/card-files.ts";
import { AdminGuard } from "../admin/guard.ts";
import { LanDispatcher } from "../admin/lan-dispatcher.ts";
import { systemRoutes } from "../admin/system-routes.ts";
import { Improv } from "../improv/improv.ts";
import { Portal } from "../portal/portal.ts";
import { allowNormalBoot, CRASHES_FOR_SAFE_MODE } from "../update/crash-count.ts";
import { RESCUE_PATH } from "../update/outcome-page.ts";
import { updateRoutes } from "../update/routes.ts";
import { Updater } from "../update/updater.ts";
import { Watchdog } from "../watchdog/watchdog.ts";
import { rescueRoutes } from "./routes.ts";
import { StillDisplay } from "./still-display.ts";

/** What made it crash may have passed, and nobody may be at home. */
export const TRY_AGAIN_MS = 30 * 60_000;
const CHECK_MS = 60_000;

const PANEL_TABLE = routeTable<undefined>([
  { method: "GET", path: "/admin", handle: () => redirect(302, RESCUE_PATH) },
  { method: "GET", path: "/admin/", handle: () => redirect(302, RESCUE_PATH) },
]);

const CLOSED_SITE: RequestHandler = Object.freeze({
  handle: () => Promise.resolve(text(503, `The chip is in safe mode. Its owner can open ${RESCUE_PATH}.`)),
});

function safeModePage({ board }: Core): Page {
  const address = board.wifi.status()?.address;
  const advice = address ? ["Open in a browser:", address, RESCUE_PATH] : ["Joining Wi-Fi..."];
  return { title: "Safe mode", lines: ["It kept crashing.", "", ...advice] };
}

/** Passes requests on, and notes when the owner last made one. */
class OwnerWatch implements RequestHandler {
  lastSeenMs = 0;
  readonly #core: Core;
  readonly #door: LanDispatcher;

  constructor(core: Core, door: LanDispatcher) {
    this.#core = core;
    this.#door = door;
  }

  async handle(request: Request): Promise<Response> {
    const response = await this.#door.handle(request);
    if (response.status < 400) this.lastSeenMs = this.#core.timers.nowMs();
    return response;
  }
}

/** Starts only what it takes to repair the chip: the network, the error log, uploads and updates. */
export function startSafeMode(core: Core, loaded: LoadedConfig, buffer: Uint8Array): void {
  core.log.write("boot", `safe mode after ${CRASHES_FOR_SAFE_MODE} crashes in a row; open ${RESCUE_PATH}`);
  // Any orderly restart is a way out.
  core.lifecycle.register({ flush: () => allowNormalBoot(core.board) });
  const station = new Station(core);
  new Watchdog(core, station);
  new Improv(core, station);
  const updater = new Updater(core, true);
  const files = new CardFiles(core);
  const guard = new AdminGuard(core);
  const routes = [
    updateRoutes(updater),
    rescueRoutes(updater, files),
    systemRoutes(core),
    bindRoutes(PANEL_TABLE, undefined),
  ];
  const owner = new OwnerWatch(core, new LanDispatcher(core, guard, routes, CLOSED_SITE));
  const display = new StillDisplay(core, () => safeModePage(core));
  const portal = new Portal(core, { station, display, guard }, owner);
  new LanServer(core, portal, buffer);
  core.timers.after(0, "card", () => watchCard(core, loaded.cardPins, loaded.cardMounted));
  display.draw();
  station.watch({ onJoined: () => display.draw(), onLost: () => display.draw() });

  core.timers.every(CHECK_MS, "safe mode", () => {
    const isAttended = portal.isInUse || core.timers.nowMs() - owner.lastSeenMs < TRY_AGAIN_MS;
    if (!isAttended && updater.state === "idle") updater.restart("trying a normal start again");
  });
}
