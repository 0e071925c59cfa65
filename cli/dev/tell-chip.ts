import type { CardFiles } from "../../device/host/card/site-plan.ts";
import { readConfig } from "../../device/sim/card/config-file.ts";
import type { Simulator } from "../../device/sim/simulator.ts";
import { Failure } from "../core/errors.ts";
import { findChip } from "../lan/address.ts";
import { Chip } from "../lan/chip.ts";

const THINGS_PATH = "/things.json";
const NOTE_PATH = "/dev.txt";
const NOTE = "`chipsite dev` uploads this after each edit, so that the edge checks its copies.\n";

/**
 * Tells a running chip that its card has changed, by uploading a file outside `/www`. False if it must
 * restart instead, as when its panel is shut or its Wi-Fi is off.
 */
export async function tellChip(
  { urls, folders }: Simulator,
  before?: CardFiles,
  after?: CardFiles,
): Promise<boolean> {
  const [old, things] = [before?.get(THINGS_PATH), after?.get(THINGS_PATH)];
  if (old && !things) return false;
  const hasNewThings = things && !(old && Buffer.compare(old, things) === 0);
  const [path, body] = hasNewThings ? [THINGS_PATH, things] : [NOTE_PATH, Buffer.from(NOTE)];
  try {
    const config = readConfig(folders.card);
    const chip = new Chip(await findChip(urls.lan), `${config.admin_user}:${config.admin_pass}`);
    await chip.call("/_upload", { query: { path }, body });
    return true;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}
