import { foldCase } from "../../device/common/card-paths.ts";
import {
  type CardFiles,
  foldersOf,
  formatInstalled,
  type Installed,
  parseInstalled,
  planSite,
  type SitePlan,
} from "../../device/host/card/site-plan.ts";
import { withProgress } from "../core/output.ts";
import { INSTALLED_PATH } from "../folder/own-files.ts";
import { ChipRefusal } from "../lan/chip.ts";
import type { ChipFiles } from "./chip-files.ts";

export interface Push extends SitePlan {
  readonly isRecordStale: boolean;
  readonly earlier: Installed;
}

export function sizeOf(files: CardFiles): number {
  return [...files.values()].reduce((total, bytes) => total + bytes.length, 0);
}

/** Asks the chip what it has, and changes nothing. */
export async function planPush(files: ChipFiles, site: CardFiles, own: CardFiles): Promise<Push> {
  const record = await files.download(INSTALLED_PATH);
  const installed = parseInstalled(record);
  const named = [...site.keys(), ...own.keys(), ...Object.keys(installed.files)];
  const hashes = await files.hash(named.flatMap((path) => [path, `${path}.gz`, path.replace(/\.gz$/, "")]));
  const plan = planSite({ site, own, installed, hashOnCard: (path) => hashes.get(foldCase(path)) });
  return { ...plan, earlier: installed, isRecordStale: !record?.equals(formatInstalled(plan.installed)) };
}

/** What must go before the writes: a file that has a new folder's name, lies under a new file's, or would take its `.gz` along. */
function findObstacles({ writes, removals }: Push): Set<string> {
  const files = new Set([...writes.keys()].map(foldCase));
  const folders = foldersOf(files);
  const isInTheWay = (path: string): boolean =>
    folders.has(path) || files.has(`${path}.gz`) || [...foldersOf([path])].some((up) => files.has(up));
  return new Set(removals.filter((path) => isInTheWay(foldCase(path))));
}

/** So that a later push can remove what this one sends, even if this one is cut off. */
async function recordNewPaths(files: ChipFiles, { earlier, installed, writes }: Push): Promise<void> {
  if ([...writes.keys()].every((path) => path in earlier.files)) return;
  const standardAssets = [...new Set([...earlier.standardAssets, ...installed.standardAssets])];
  await files.upload(
    INSTALLED_PATH,
    formatInstalled({ files: { ...installed.files, ...earlier.files }, standardAssets }),
  );
}

/** The live site stays whole throughout: old files go only once no page names them, or when the card is full. */
export async function carryOut(files: ChipFiles, push: Push): Promise<void> {
  const pending = new Set(push.removals);
  async function remove(paths: ReadonlySet<string>): Promise<void> {
    const emptied = foldersOf(paths);
    for (const path of paths) {
      await files.remove(path);
      pending.delete(path);
    }
    for (const folder of push.vacated) if (emptied.has(folder)) await files.removeIfEmpty(folder);
  }
  async function withRoom(write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof ChipRefusal && error.status === 507 && pending.size > 0)) throw error;
      await remove(pending);
      await write();
    }
  }

  await remove(findObstacles(push));
  await withRoom(() => recordNewPaths(files, push));
  await withProgress(sizeOf(push.writes), async (advance) => {
    for (const [path, bytes] of push.writes) {
      advance(0, path);
      await withRoom(() => files.upload(path, bytes, (sent) => advance(sent, path)));
    }
  });
  await remove(pending);
  if (push.isRecordStale) await files.upload(INSTALLED_PATH, formatInstalled(push.installed));
  // Notes the new files' times, which spares the next push their hashing.
  if (push.writes.size > 0) await files.hash(Object.keys(push.installed.files), push.installed.files);
}
