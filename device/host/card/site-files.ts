import * as fs from "node:fs";
import { dirname, posix } from "node:path";
import { SetupError } from "../errors.ts";
import { locate } from "./folder-paths.ts";
import {
  A_FOLDER,
  type CardFiles,
  formatInstalled,
  parseInstalled,
  planSite,
  type SitePlan,
  sha256,
} from "./site-plan.ts";

const BACKDATE_MS = 3_600_000;
/** The step of FAT's times. */
const TIME_STEP_MS = 2000;

/** Writes through to the medium, and leaves the old file if the card is full or pulled. */
export function writeWhole(file: string, bytes: Uint8Array, mode?: number): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(draft, bytes, { mode, flush: true });
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function makeFolders(card: string, path: string): void {
  if (path === "/") return;
  makeFolders(card, posix.dirname(path));
  const place = locate(card, path, true);
  if (place && !place.stats) fs.mkdirSync(place.hostPath);
}

/** False if something else is in the way. */
export function writeToCard(card: string, path: string, bytes: Uint8Array, timeMs: number): boolean {
  makeFolders(card, posix.dirname(path));
  const place = locate(card, path, true);
  if (!place || place.stats?.isDirectory()) return false;
  writeWhole(place.hostPath, bytes);
  // An ETag is a size and a time, so a file that is saved twice in a second still needs a new time.
  const time = new Date(Math.max(timeMs, (place.stats?.mtimeMs ?? 0) + TIME_STEP_MS));
  fs.utimesSync(place.hostPath, time, time);
  return true;
}

function hashFile(card: string, path: string): string | undefined {
  const place = locate(card, path, true);
  if (!place?.stats) return undefined;
  return place.stats.isFile() ? sha256(fs.readFileSync(place.hostPath)) : A_FOLDER;
}

/** Brings a card in a folder up to date with the site, and with `own` laid over it. See `planSite`. */
export function installSite(
  card: string,
  recordFile: string,
  site: CardFiles,
  own: CardFiles = new Map(),
  onOverwrite?: (path: string, bytes: Uint8Array) => void,
): SitePlan {
  const hashes = new Map<string, string | undefined>();
  const hashOnCard = (path: string): string | undefined => {
    if (!hashes.has(path)) hashes.set(path, hashFile(card, path));
    return hashes.get(path);
  };
  const installed = parseInstalled(fs.existsSync(recordFile) ? fs.readFileSync(recordFile) : undefined);
  const plan = planSite({ site, own, installed, hashOnCard });
  for (const path of plan.overwritten) {
    const place = locate(card, path, true);
    if (place?.stats?.isFile()) onOverwrite?.(path, fs.readFileSync(place.hostPath));
  }
  for (const path of plan.removals) {
    const place = locate(card, path, true);
    if (place?.stats?.isFile()) fs.rmSync(place.hostPath);
  }
  for (const path of plan.vacated) {
    const place = locate(card, path, true);
    if (place?.stats?.isDirectory() && fs.readdirSync(place.hostPath).length === 0)
      fs.rmdirSync(place.hostPath);
  }
  // The firmware passes over a `.gz` that is clearly older than its page, so even a prompt edit must look so.
  const timeMs = Date.now() - BACKDATE_MS;
  const blocked = [...plan.writes].filter(([path, bytes]) => !writeToCard(card, path, bytes, timeMs));
  fs.mkdirSync(dirname(recordFile), { recursive: true });
  writeWhole(recordFile, formatInstalled(plan.installed));
  const [path] = blocked.find(([path]) => own.has(path)) ?? [];
  if (path)
    throw new SetupError(`${path} cannot be written: something else is in its way in ${card}. Move that.`);
  return plan;
}
