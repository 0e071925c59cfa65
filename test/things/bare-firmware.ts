import { loadConfig } from "../../device/src/base/config/load-config.ts";
import { createCore } from "../../device/src/create-core.ts";
import { adminThingRoutes, lanThingRoutes } from "../../device/src/outputs/rest/lan-routes.ts";
import { publicThingRoutes } from "../../device/src/outputs/rest/public-routes.ts";
import { Things } from "../../device/src/outputs/things.ts";
import { SocketHub } from "../../device/src/outputs/websocket/hub.ts";
import { AdminGuard } from "../../device/src/system/admin/guard.ts";

/** Only the core, until a byte on pin 16 adds the things feature: so the difference is that feature's memory. */
export function startFirmware(board) {
  const core = createCore(board, loadConfig(board));
  const guard = new AdminGuard(core);
  const source = {};
  const routes = [];
  board.io.openSerial({ receivePin: 16, baud: 9600 }, () => {
    const things = new Things(core, source, guard);
    const hub = new SocketHub(things, source);
    routes.push(publicThingRoutes(things), lanThingRoutes(hub), adminThingRoutes(hub));
    core.storage.mounted((error) => core.log.failure("card", error));
    things.file.whenApplied(() => board.system.print("applied"));
  });
  board.system.print("started");
}
