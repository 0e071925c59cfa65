import { runInThisContext } from "node:vm";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import type { Board } from "../../src/board.ts";
import type { BuiltApp } from "../../src/firmware.ts";
import { toScript } from "../app/app-script.ts";
import { boundPatterns } from "../app/bound-patterns.ts";
import { describeRejection, loadApp, SCRIPT_NAME } from "../app/load-app.ts";
import type { Boot } from "./boot.ts";

export interface RunningFirmware {
  /** The heap slots in use after a collection, beyond those of the loaded code. Only XS can tell. */
  liveSlots?(): number;
  /** Set if the firmware outlives a rejection in this process that nobody handles. */
  reportRejection?(error: unknown): void;
}

/** Something that runs the firmware on the simulated board. */
export interface Engine {
  readonly name: string;
  /** Starts a fresh firmware. `boot.hold` hears when it must die; `boot.crash` reports that it has. */
  run(board: Board, boot: Boot, app?: AppBundle): RunningFirmware;
}

/** Runs the firmware in this process. Its modules hold no state, so each start is a fresh one. */
export function nodeEngine(start: (board: Board, app?: BuiltApp) => void): Engine {
  return {
    name: "node",
    run(board, boot, app) {
      const hang = (description: string): void => boot.crash(description, "watchdog");
      const loaded = app && loadApp(runInThisContext(toScript(app), SCRIPT_NAME), board, hang, boundPatterns);
      start(board, loaded);
      return loaded
        ? { reportRejection: (error) => board.system.print(describeRejection(loaded, error)) }
        : {};
    },
  };
}
