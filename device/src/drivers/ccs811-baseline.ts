import { readReplacedJson, replaceFile, type Thing } from "../api.ts";

const VERSION = 1;
const MAX_FILE_BYTES = 128;

/** In flash, since the baseline belongs to this board's sensor and not to the card. */
function pathOf({ id, declaration }: Thing): string {
  return declaration.search ? "/data/ccs811.json" : `/data/ccs811-${id}.json`;
}

/** A missing or damaged file gives undefined, and the sensor then finds a baseline by itself. */
export function loadBaseline(sensor: Thing): number | undefined {
  const { core } = sensor.host;
  try {
    const { version, baseline } = Object(readReplacedJson(core.board.flash, pathOf(sensor), MAX_FILE_BYTES));
    return version === VERSION && baseline === (baseline & 0xffff) ? baseline : undefined;
  } catch (error) {
    core.log.failure("ccs811 baseline", error);
    return undefined;
  }
}

export function saveBaseline(sensor: Thing, baseline: number): void {
  const { core } = sensor.host;
  try {
    replaceFile(core.board.flash, pathOf(sensor), JSON.stringify({ version: VERSION, baseline }));
  } catch (error) {
    core.log.failure("ccs811 baseline", error);
  }
}
