import type { Core } from "../../base/core.ts";
import { readReplacedJson, replaceFile } from "../../base/storage/replace.ts";

/** In flash, since the baseline belongs to this board's sensor and not to the card. */
export const BASELINE_PATH = "/data/ccs811.json";
const VERSION = 1;
const MAX_FILE_BYTES = 128;

/** A missing or damaged file gives undefined, and the sensor then finds a baseline by itself. */
export function loadBaseline(core: Pick<Core, "board" | "log">): number | undefined {
  try {
    const { version, baseline } = Object(readReplacedJson(core.board.flash, BASELINE_PATH, MAX_FILE_BYTES));
    return version === VERSION && baseline === (baseline & 0xffff) ? baseline : undefined;
  } catch (error) {
    core.log.failure("ccs811 baseline", error);
    return undefined;
  }
}

export function saveBaseline(core: Pick<Core, "board" | "log">, baseline: number): void {
  try {
    replaceFile(core.board.flash, BASELINE_PATH, JSON.stringify({ version: VERSION, baseline }));
  } catch (error) {
    core.log.failure("ccs811 baseline", error);
  }
}
