import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import * as v from "valibot";
import { foldCase, joinPath } from "../../device/common/card-paths.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { A_FOLDER, sha256 } from "../../device/host/card/site-plan.ts";
import { parseJson } from "../core/json.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { type Chip, ChipRefusal, unlessMissing } from "../lan/chip.ts";

const Entries = v.array(
  v.object({
    name: v.string(),
    size: v.number(),
    dir: v.boolean(),
    modified: v.number(),
    sha256: v.optional(v.string()),
  }),
);
const Remembered = v.object({ version: v.literal(1), hashes: v.record(v.string(), v.string()) });

type Entry = v.InferOutput<typeof Entries>[number];

/** The chip's flash keeps no times, so nothing is remembered of its files. */
function stampOf(path: string, { size, modified }: Entry): string | undefined {
  return modified > 0 ? `${path} ${size} ${modified}` : undefined;
}

/** The chip answers 400 where a file still has the folder's name. */
function unlessNoFolder(error: unknown): undefined {
  return error instanceof ChipRefusal && error.status === 400 ? undefined : unlessMissing(error);
}

/** The files on a chip. It hashes slowly, so the hash of a file whose size and time stand is remembered. */
export class ChipFiles {
  readonly #chip: Chip;
  readonly #memoryFile: string;

  constructor(chip: Chip, folder: SiteFolder) {
    this.#chip = chip;
    this.#memoryFile = join(folder.workFolder(), "chip-hashes.json");
  }

  download(path: string): Promise<Buffer | undefined> {
    return this.#chip.call("/admin/download", { query: { path } }).catch(unlessMissing);
  }

  async upload(path: string, body: Uint8Array, onSent?: (bytes: number) => void): Promise<void> {
    await this.#chip.call("/_upload", { query: { path, sha256: sha256(body) }, body, onSent });
  }

  /** A page takes its `.gz` along. */
  async remove(path: string): Promise<void> {
    await this.#chip.post("/admin/delete", { path }).catch(unlessMissing);
  }

  async removeIfEmpty(path: string): Promise<void> {
    const entries = await this.#chip.read("/admin/files", Entries, { query: { path } }).catch(unlessNoFolder);
    if (entries?.length === 0) await this.remove(path);
  }

  /** The hashes of those of `paths` that exist, by their folded paths. `sent` are those of files just uploaded. */
  async hash(
    paths: readonly string[],
    sent: Readonly<Record<string, string>> = {},
  ): Promise<Map<string, string>> {
    const memory = existsSync(this.#memoryFile)
      ? parseJson(Remembered, readFileSync(this.#memoryFile))
      : undefined;
    const known = new Map(Object.entries(sent).map(([path, hash]) => [foldCase(path), hash]));
    const wanted = new Set(paths.map(foldCase));
    const hashes = new Map<string, string>();
    const remembered: Record<string, string> = {};
    const recall = ([path, entry]: [string, Entry]): string | undefined =>
      entry.dir ? A_FOLDER : (entry.sha256 ?? known.get(path) ?? memory?.hashes[stampOf(path, entry) ?? ""]);

    for (const folder of new Set(paths.map((path) => posix.dirname(path)))) {
      let entries = await this.#list(folder, wanted, "0");
      // The root may hold anything, such as HelloESP's videos, and two small files of the site's.
      if (folder !== "/" && !entries.every(recall)) entries = await this.#list(folder, wanted, "1");
      for (const [path, entry] of entries) {
        const hash = recall([path, entry]) ?? sha256((await this.download(path)) ?? new Uint8Array(0));
        const stamp = stampOf(path, entry);
        hashes.set(path, hash);
        if (stamp && !entry.dir) remembered[stamp] = hash;
      }
    }
    writeWhole(this.#memoryFile, Buffer.from(JSON.stringify({ version: 1, hashes: remembered })));
    return hashes;
  }

  async #list(folder: string, wanted: ReadonlySet<string>, sha256: "0" | "1"): Promise<[string, Entry][]> {
    const query = { path: folder, sha256 };
    const entries = (await this.#chip.read("/admin/files", Entries, { query }).catch(unlessNoFolder)) ?? [];
    return entries
      .map((entry): [string, Entry] => [foldCase(joinPath(folder, entry.name)), entry])
      .filter(([path]) => wanted.has(path));
  }
}
