import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { joinPath } from "../../device/common/card-paths.ts";
import type { Config } from "../../device/common/config/keys.ts";
import { tellsPosition } from "../../device/common/pictures/position.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import type { CardFiles } from "../../device/host/card/site-plan.ts";
import { Failure } from "../core/errors.ts";
import { parseJson } from "../core/json.ts";
import { count, printable } from "../core/output.ts";
import { readOwnFiles } from "../folder/own-files.ts";
import { preparePictures } from "../folder/pictures.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { type Chip, unlessMissing } from "../lan/chip.ts";
import { type Check, pass, warn } from "./check.ts";

const NAME = "Photos";
/** Metadata lies at a file's ends, and the chip would take minutes to send the rest. */
const END_BYTES = 131_072;
const PATIENCE_MS = 60_000;
/** A page may well quote coordinates, and packed bytes show none. */
const UNSEARCHED = /\.(html?|css|m?js|json|map|txt|md|xml|wasm|woff2?|gz|br)$/i;

const Entries = v.array(
  v.object({ name: v.string(), size: v.number(), dir: v.boolean(), modified: v.number() }),
);
/** Whether a file tells its position, by its path, size and time. */
const Verdicts = v.record(v.string(), v.boolean());

interface ChipFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

async function* walk(chip: Chip, folder: string): AsyncGenerator<ChipFile> {
  const entries = await chip.read("/admin/files", Entries, { query: { path: folder } }).catch(unlessMissing);
  for (const { name, dir, size, modified } of entries ?? []) {
    const path = joinPath(folder, name);
    if (dir) yield* walk(chip, path);
    else if (size > 0 && !UNSEARCHED.test(name)) yield { path, size, modified };
  }
}

async function tellsOnChip(chip: Chip, { path, size }: ChipFile): Promise<boolean> {
  const ranges = size > 2 * END_BYTES ? [`0-${END_BYTES - 1}`, `${size - END_BYTES}-`] : ["0-"];
  for (const range of ranges) {
    if (await tellsPosition(await chip.call("/admin/download", { query: { path }, range }))) return true;
  }
  return false;
}

/** What `push` would send. A folder that cannot be read is another check's finding. */
async function readPrepared(folder: SiteFolder, config: Config): Promise<CardFiles> {
  try {
    const own = new Map(readOwnFiles(folder, config));
    await preparePictures({ folder, own, warn: () => undefined });
    return own;
  } catch (error) {
    if (error instanceof Failure) return new Map();
    throw error;
  }
}

function tells(path: string, cure: string): Check {
  return warn(NAME, `${printable(path.slice("/www".length))} tells where it was taken.`, cure);
}

/** Names the public files, of the folder and on the chip, that hold a position. */
export async function checkPositions(chip: Chip, folder: SiteFolder, config: Config): Promise<Check[]> {
  const found: Check[] = [];
  const prepared = await readPrepared(folder, config);
  for (const [path, bytes] of prepared) {
    if (!UNSEARCHED.test(path) && (await tellsPosition(bytes)))
      found.push(tells(path, "Make it again from pictures that have no position."));
  }

  const memoryFile = join(folder.workFolder(), "positions.json");
  const remembered = existsSync(memoryFile) ? parseJson(Verdicts, readFileSync(memoryFile)) : undefined;
  const verdicts: Record<string, boolean> = {};
  const deadline = Date.now() + PATIENCE_MS;
  let unread = 0;
  for await (const file of walk(chip, "/www")) {
    const { path, size, modified } = file;
    if (prepared.get(path)?.length === size) continue;
    const stamp = `${path} ${size} ${modified}`;
    // The chip's flash keeps no times.
    let verdict = modified > 0 ? remembered?.[stamp] : undefined;
    if (Date.now() < deadline) verdict ??= await tellsOnChip(chip, file).catch(() => undefined);
    if (verdict === undefined) unread++;
    else verdicts[stamp] = verdict;
    const cure = prepared.has(path)
      ? "Run: chipsite push"
      : "Upload it again in the admin panel, or delete it.";
    if (verdict) found.push(tells(path, cure));
  }
  writeWhole(memoryFile, Buffer.from(JSON.stringify(verdicts)));
  if (unread > 0)
    found.push(warn(NAME, `Not searched for a position yet: ${count(unread, "file")}.`, "Run doctor again."));
  return found.length > 0 ? found : [pass(NAME, "No public file tells where it was taken.")];
}
