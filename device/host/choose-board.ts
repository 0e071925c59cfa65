import { BOARD_NAMES, type BoardSpec, findBoard } from "../common/boards.ts";
import { SetupError } from "./errors.ts";

export const BOARD_FLAG = {
  board: { type: "string", valueHint: "NAME", description: `one of ${BOARD_NAMES}` },
} as const;

/** The board that `--board` names, if it was given. */
export function readBoardFlag(name: string | undefined): BoardSpec | undefined {
  const board = findBoard(name);
  if (name !== undefined && !board) throw new SetupError(`--board must be one of ${BOARD_NAMES}.`);
  return board;
}
