import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Slots } from "../../device/sim/board/slots.ts";
import { startSystem } from "./system.ts";

/**
 * A system that is off until `reset`, which boots it as new: the first card, flash and room, an empty bucket and no
 * mail. Call that before each test; it is far quicker than a new workerd. The relay's own storage stays.
 */
export async function startResettable({ settings, waitsForLink = true, ...options } = {}) {
  const system = await startSystem({ ...options, settings: { power: false }, waitsForLink: false });
  const { hardware, edge, folders } = system;
  const conditions = structuredClone(hardware.conditions);
  const volumes = [folders.card, folders.flash];
  for (const folder of volumes) cpSync(folder, `${folder}.new`, { recursive: true });
  async function reset() {
    system.set({ power: false });
    for (const folder of volumes) {
      for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
      cpSync(`${folder}.new`, folder, { recursive: true });
    }
    const keys = await edge.listBucket();
    if (keys.length > 0) await (await edge.miniflare.getR2Bucket("BACKUP")).delete(keys);
    edge.standIns.mails.length = 0;
    Object.assign(hardware.conditions, structuredClone(conditions));
    hardware.slots = new Slots(hardware.spec);
    for (const pin of hardware.pins.values()) pin.applied = undefined;
    system.set({ ...settings, power: true });
    if (waitsForLink) await system.waitForLink();
  }
  return Object.assign(system, { reset });
}
