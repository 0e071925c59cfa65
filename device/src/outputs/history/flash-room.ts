import { nameOf } from "../../../common/card-paths.ts";
import { listNames, parentOf } from "../../base/storage/files.ts";
import { isDate, isPeriodLabel } from "../../base/time/calendar.ts";
import type { Volume } from "../../board.ts";
import { ARCHIVES } from "./archives.ts";
import { eachEntry } from "./dated-files.ts";
import { SENSOR_LOGS } from "./day-log.ts";

/** Eight of LittleFS's blocks, for settings, visits and the guestbook. A folder takes two, and a save a copy. */
const SPARE_BYTES = 32_768;
/** More on a large flash, so that the logs never keep the owner from adding files. */
const SPARE_SHARE = 0.2;
const KEPT_ARCHIVES = 12;

/** The paths of the files whose label, the name up to its first dot, `isWanted`; sorted by that label. */
function listFiles(volume: Volume, root: string, isWanted: (label: string) => boolean): string[] {
  const paths: string[] = [];
  for (const [directory, name] of eachEntry(volume, root))
    if (isWanted(name.slice(0, name.indexOf(".")))) paths.push(`${directory}/${name}`);
  return paths.sort();
}

function removeWithFolder(volume: Volume, path: string): void {
  volume.remove(path);
  if ([...listNames(volume, parentOf(path))].length === 0) volume.remove(parentOf(path));
}

/**
 * For a chip without a card: removes old weeks and months, then the oldest days' logs, until there is room to
 * spare. False if today's alone have used it up, so that no more rows may be added.
 */
export function makeRoom(volume: Volume, today: string): boolean {
  const hasRoom = (): boolean => {
    const { freeBytes, totalBytes } = volume.space();
    return freeBytes >= Math.max(SPARE_BYTES, totalBytes * SPARE_SHARE);
  };
  if (hasRoom()) return true;
  for (const kind of ["week", "month"] as const) {
    const paths = listFiles(volume, ARCHIVES.root, (label) => isPeriodLabel(kind, label));
    for (const path of paths.slice(0, -KEPT_ARCHIVES)) removeWithFolder(volume, path);
  }
  const paths = listFiles(volume, SENSOR_LOGS.root, (label) => isDate(label) && label !== today);
  // Days to come are a wrong clock's, and go first.
  const isAhead = (path: string): boolean => nameOf(path) > today;
  let date = "";
  for (const path of [...paths.filter(isAhead), ...paths.filter((path) => !isAhead(path))]) {
    if (!nameOf(path).startsWith(date || "?") && hasRoom()) break;
    date = nameOf(path).slice(0, 10);
    removeWithFolder(volume, path);
  }
  return hasRoom();
}
