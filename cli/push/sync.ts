import { foldCase } from "../../device/common/card-paths.ts";
import {
  type CardFiles,
  formatInstalled,
  isAsset,
  parseInstalled,
  planSite,
  type SitePlan,
} from "../../device/host/card/site-plan.ts";
import { withProgress } from "../core/output.ts";
import { INSTALLED_PATH } from "../folder/own-files.ts";
import type { ChipFiles } from "./chip-files.ts";

export interface Push extends SitePlan {
  readonly isRecordStale: boolean;
}

export function sizeOf(files: CardFiles): number {
  return [...files.values()].reduce((total, bytes) => total + bytes.length, 0);
}

/** Asks the chip what it has, and changes nothing. */
export async function planPush(files: ChipFiles, site: CardFiles, own: CardFiles): Promise<Push> {
  const record = await files.download(INSTALLED_PATH);
  const installed = parseInstalled(record);
  const named = [...site.keys(), ...own.keys(), ...Object.keys(installed)];
  const hashes = await files.hash(named.flatMap((path) => [path, `${path}.gz`, path.replace(/\.gz$/, "")]));
  const plan = planSite({ site, own, installed, hashOnCard: (path) => hashes.get(foldCase(path)) });
  return { ...plan, isRecordStale: !record?.equals(formatInstalled(plan.installed)) };
}

/** The live site stays whole throughout: old assets go only once no page names them. */
export async function carryOut(files: ChipFiles, push: Push): Promise<void> {
  const isLate = (path: string): boolean => isAsset(path) && !push.writes.has(`${path}.gz`);
  for (const path of push.removals.filter((path) => !isLate(path))) await files.remove(path);
  await withProgress(sizeOf(push.writes), async (advance) => {
    for (const [path, bytes] of push.writes) {
      advance(0, path);
      await files.upload(path, bytes, (sent) => advance(sent, path));
    }
  });
  for (const path of push.removals.filter(isLate)) await files.remove(path);
  if (push.isRecordStale) await files.upload(INSTALLED_PATH, formatInstalled(push.installed));
  // Notes the new files' times, which spares the next push their hashing.
  if (push.writes.size > 0) await files.hash(Object.keys(push.installed), push.installed);
}
