import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";
import type { BoardSpec } from "../../common/boards.ts";
import { FIRMWARE_VERSION } from "../../common/version.ts";
import { sha256 } from "../../host/card/site-plan.ts";
import { FIRMWARE_NAME, MANIFEST_NAME, type Manifest } from "../../host/release.ts";
import { SOURCE_FOLDER, writeIfChanged } from "./app.ts";
import type { Firmware } from "./esp32.ts";
import { BuildError } from "./sdk.ts";

const HASHES_NAME = "SHA256SUMS";
const PAGE_FOLDER = join(SOURCE_FOLDER, "../site/installer");

/** Each part's name in ESP-IDF's list of what to flash, and in a release. */
const PARTS = {
  bootloader: "bootloader.bin",
  "partition-table": "partitions.bin",
  otadata: "first-slot.bin",
  app: FIRMWARE_NAME,
} as const;

type FlashList = Record<keyof typeof PARTS, { readonly offset: string; readonly file: string }>;

/** In parts, since one merged image would cover the chip's files between them. */
function writeBoard(folder: string, { board, projectFolder }: Firmware): void {
  const { name, chipFamily, flashBytes } = board;
  const built = join(projectFolder, "build");
  const list: FlashList = JSON.parse(readFileSync(join(built, "flasher_args.json"), "utf8"));
  const parts = (Object.keys(PARTS) as (keyof FlashList)[]).map((part) => {
    const bytes = readFileSync(join(built, list[part].file));
    writeIfChanged(join(folder, name, PARTS[part]), bytes);
    return { path: PARTS[part], offset: Number(list[part].offset), sha256: sha256(bytes) };
  });
  const manifest: Manifest = {
    name: "chipsite",
    version: FIRMWARE_VERSION,
    builds: [{ chipFamily, flashBytes, parts }],
  };
  // Or ESP Web Tools would erase the chip unasked, and give up on a first boot that is still formatting.
  const options = { new_install_prompt_erase: true, new_install_improv_wait_time: 30 };
  writeIfChanged(join(folder, name, MANIFEST_NAME), JSON.stringify({ ...manifest, ...options }, null, 2));
}

async function writePage(folder: string, boards: readonly BoardSpec[]): Promise<void> {
  const choices = boards.map(
    ({ name, chipFamily, flashBytes }, index) =>
      `<label><input type="radio" name="board" value="${name}"${index === 0 ? " checked" : ""}> ${chipFamily} with ${flashBytes / 1024 / 1024} MB of flash</label>`,
  );
  const page = readFileSync(join(PAGE_FOLDER, "index.html"), "utf8");
  writeIfChanged(join(folder, "index.html"), page.replace("<!-- boards -->", choices.join("\n")));
  await build({
    entryPoints: ["main.ts", "main.css"].map((name) => join(PAGE_FOLDER, name)),
    outdir: join(folder, "installer"),
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
  });
}

/** Refuses a folder that holds anything but an earlier release, which `writeRelease` replaces. */
export function checkReleaseFolder(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length > 0 && !existsSync(join(folder, HASHES_NAME)))
    throw new BuildError(`${folder} holds other files. Name an empty folder with --out.`);
}

/** Writes an image for each board, the installer page, and everything's hashes in `sha256sum`'s format. */
export async function writeRelease(folder: string, images: readonly Firmware[]): Promise<void> {
  checkReleaseFolder(folder);
  const boards = images.map(({ board }) => board);
  const ours = ["installer", ...boards.map(({ name }) => name)];
  for (const name of ours) rmSync(join(folder, name), { recursive: true, force: true });
  for (const image of images) writeBoard(folder, image);
  await writePage(folder, boards);
  const lines = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== HASHES_NAME)
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .map((file) => `${sha256(readFileSync(file))}  ${relative(folder, file).replaceAll("\\", "/")}\n`);
  writeIfChanged(join(folder, HASHES_NAME), lines.join(""));
}
