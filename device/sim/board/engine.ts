import type { Board } from "../../src/board.ts";
import type { Boot } from "./boot.ts";

export interface RunningFirmware {
  /** The heap slots in use after a collection, beyond those of the loaded code. Only XS can tell. */
  liveSlots?(): number;
}

/** Something that runs the firmware on the simulated board. */
export interface Engine {
  readonly name: string;
  /** Starts a fresh firmware. `boot.hold` hears when it must die; `boot.crash` reports that it has. */
  run(board: Board, boot: Boot): RunningFirmware;
}

/** Runs the firmware in this process. Its modules hold no state, so each start is a fresh one. */
export function nodeEngine(start: (board: Board) => void): Engine {
  return {
    name: "node",
    run(board) {
      start(board);
      return {};
    },
  };
}
