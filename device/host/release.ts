import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as v from "valibot";
import { sha256 } from "./card/site-plan.ts";
import { SetupError } from "./errors.ts";

export const MANIFEST_NAME = "manifest.json";
/** The one part that an update over the network takes. */
export const FIRMWARE_NAME = "firmware.bin";

/** A board's folder of a release is described by ESP Web Tools' manifest, with its hashes and its flash's size added. */
const Manifest = v.object({
  name: v.literal("chipsite"),
  version: v.string(),
  builds: v.tuple([
    v.object({
      chipFamily: v.string(),
      flashBytes: v.number(),
      parts: v.array(
        v.object({
          path: v.pipe(v.string(), v.regex(/^[\w-]+\.bin$/)),
          offset: v.number(),
          sha256: v.string(),
        }),
      ),
    }),
  ]),
});
export type Manifest = v.InferOutput<typeof Manifest>;

export interface BoardImage {
  readonly board: string;
  readonly folder: string;
  readonly version: string;
  readonly chipFamily: string;
  readonly flashBytes: number;
  /** The bootloader, the partition table, the choice of slot and the firmware. The chip's files lie between them. */
  readonly parts: readonly { readonly name: string; readonly address: number; readonly data: Uint8Array }[];
}

function readBoardImage(folder: string): BoardImage {
  const damaged = (name: string) =>
    new SetupError(`${join(folder, name)} is damaged. Copy the release again.`);
  const text = readFileSync(join(folder, MANIFEST_NAME), "utf8");
  const manifest = v.safeParse(v.pipe(v.string(), v.parseJson(), Manifest), text);
  if (!manifest.success) throw damaged(MANIFEST_NAME);
  const [{ chipFamily, flashBytes, parts }] = manifest.output.builds;
  return {
    board: basename(resolve(folder)),
    folder,
    version: manifest.output.version,
    chipFamily,
    flashBytes,
    parts: parts.map((part) => {
      const data = readFileSync(join(folder, part.path));
      if (sha256(data) !== part.sha256) throw damaged(part.path);
      return { name: part.path, address: part.offset, data };
    }),
  };
}

/** The images at `path`: a release's folder, one board's folder in it, or a file in that. */
export function readRelease(path: string): BoardImage[] {
  const folder = statSync(path).isDirectory() ? path : dirname(path);
  const below = folder === path ? readdirSync(folder).map((name) => join(folder, name)) : [];
  const boards = [folder, ...below].filter((place) => existsSync(join(place, MANIFEST_NAME)));
  if (boards.length === 0)
    throw new SetupError(`${path} is not a release. Name the folder that npm run firmware:release wrote.`);
  return boards.map(readBoardImage);
}
