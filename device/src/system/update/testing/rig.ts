import { createHash } from "node:crypto";
import { Boot } from "../../../../sim/board/boot.ts";
import { Slots } from "../../../../sim/board/slots.ts";
import { text } from "../../../net/http/responses.ts";
import { bootStation } from "../../../net/wifi/testing/boot-station.ts";
import { MemoryVolume } from "../../../testing/memory-volume.ts";
import { AdminGuard } from "../../admin/guard.ts";
import { LanDispatcher } from "../../admin/lan-dispatcher.ts";
import { askAsOwner, PASSWORD } from "../../admin/testing/owner.ts";
import { needsSafeMode } from "../crash-count.ts";
import { updateRoutes } from "../routes.ts";
import { Updater } from "../updater.ts";

export const sha256Of = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** The update feature on a chip whose flash and slots outlast `boot`. `site` answers all but admin paths. */
export function createRig() {
  const rig = {
    slots: new Slots(),
    flash: new MemoryVolume(),
    site: async () => text(200, "pong"),
    boot(resetReason = "restart", options = {}) {
      rig.slots.chooseAtBoot();
      const update = rig.slots.open(new Boot(() => {}), () => rig.system.restart());
      Object.assign(
        rig,
        bootStation({ flash: rig.flash, update, config: { admin_pass: PASSWORD }, ...options }),
      );
      const { core, station } = rig;
      rig.system.resetReason = resetReason;
      rig.isSafeMode = needsSafeMode(core.board);
      const updater = new Updater(core, rig.isSafeMode);
      rig.door = new LanDispatcher(core, new AdminGuard(core), [updateRoutes(updater)], {
        handle: () => rig.site(),
      });
      if (!rig.isSafeMode) updater.watchBoot(station, rig.door);
      return rig;
    },
    wait: (ms) => rig.core.board.clock.advance(ms),
    ask: (url, options) => askAsOwner(rig.core, rig.door, url, options),
    status: async () => (await rig.ask("/admin/update")).json(),
  };
  return rig.boot("power-on");
}
