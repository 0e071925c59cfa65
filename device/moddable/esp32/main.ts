import { boardName } from "built-in-index";
import { ESP32, findBoard } from "../../common/boards.ts";
import { startFirmware } from "../../src/firmware.ts";
import { openBuiltIn } from "../board/built-in.ts";
import { surviveUncaughtErrors } from "../board/guard.ts";
import { ownersApp } from "../board/owners-app.ts";
import { mountFlash, SdCard } from "./files.ts";
import { ChipIo, releaseOutputs } from "./io.ts";
import { ChipNetwork } from "./network.ts";
import { ChipClock, ChipCrypto, ChipSystem } from "./system.ts";
import { Slots } from "./update.ts";
import { Radio } from "./wifi.ts";

const spec = findBoard(boardName) ?? ESP32;

function start(system: ChipSystem): void {
  const clock = new ChipClock();
  startFirmware(
    {
      spec,
      clock,
      system,
      wifi: new Radio(),
      card: new SdCard(),
      flash: mountFlash(),
      builtIn: openBuiltIn(),
      network: new ChipNetwork(clock),
      io: new ChipIo(),
      crypto: new ChipCrypto(),
      update: new Slots(),
    },
    ownersApp,
  );
}

/** The SDK calls this at boot. Everything else in the bundle is preloaded into flash. */
export default function main(): void {
  releaseOutputs(spec);
  const system = new ChipSystem(spec.chipFamily);
  try {
    start(system);
  } catch (error) {
    // XS would report it as a stack overflow.
    system.print(`cannot start: ${String(error)}`);
    throw error;
  }
  // Only now: an image that cannot even start must restart, so that the old one comes back.
  surviveUncaughtErrors(system);
}
