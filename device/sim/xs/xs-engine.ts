import { build } from "esbuild";
import { PROJECT_ROOT, sourceFile } from "../../host/build/cache.ts";
import { toScript } from "../app/app-script.ts";
import type { Engine } from "../board/engine.ts";
import { Bridge } from "./bridge.ts";
import { ensureXs } from "./compile.ts";
import { Machine } from "./machine.ts";

export interface XsOptions {
  /** A module that exports `startFirmware`. */
  readonly entry?: string;
  readonly onProgress?: (line: string) => void;
}

async function bundle(entry: string): Promise<string> {
  const contents = `
    import { startFirmware } from ${JSON.stringify(entry)};
    import { install } from ${JSON.stringify(sourceFile("device/sim/xs/guest/main.ts"))};
    install(startFirmware);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: PROJECT_ROOT },
    bundle: true,
    write: false,
    format: "iife",
    target: "es2022",
    banner: { js: '"use strict";' },
  });
  return outputFiles.map((file) => file.text).join("");
}

/** Runs the firmware on Moddable's XS, in a process of its own for each boot. */
export async function xsEngine(options: XsOptions = {}): Promise<Engine> {
  const { entry = sourceFile("device/src/firmware.ts"), onProgress = () => {} } = options;
  const [binary, source] = await Promise.all([ensureXs(onProgress), bundle(entry)]);
  return {
    name: "xs",
    run(board, boot, app) {
      const bridge: Bridge = new Bridge(board, {
        deliver: (envelope) => machine.command(envelope),
        crash: (description, reason) => boot.crash(description, reason),
      });
      const machine = new Machine(binary, (query) => bridge.answer(query));
      boot.hold(() => machine.kill());
      machine.evaluate(source);
      if (app) machine.evaluate(`globalThis.ownersApp = (0, eval)(${JSON.stringify(toScript(app))})`);
      // On the chip, whatever loading the modules makes is preloaded into flash.
      const preloadedSlots = machine.liveSlots();
      machine.evaluate("start(globalThis.ownersApp)");
      return { liveSlots: () => machine.liveSlots() - preloadedSlots };
    },
  };
}
