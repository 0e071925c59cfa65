import {
  ENCODED_SUFFIX,
  MANIFEST_NAME,
  type Manifest,
  type SkippedFile,
  skippedFiles,
} from "#shared/backup-manifest";
import { exceedsLimits, isBackedUp } from "#shared/backup-paths";
import type { Progress } from "../kit/tasks.tsx";
import { checksumInGzip, listZip, unpackEntry, type ZipEntry } from "./zip-format.ts";

/** The browser holds every file until the last one is checked. */
const MAX_UNPACKED_BYTES = 2 ** 30;
const CONFIG_PATH = "/config.txt";
const MANIFEST_PATH = `/${MANIFEST_NAME}`;

export interface ZipContents {
  /** By their paths on the card. */
  readonly files: ReadonlyMap<string, Blob>;
  readonly config: Blob | undefined;
  /** What a restore does not write, such as the error log. */
  readonly ignored: readonly string[];
  /** What the card had and the zip has not, if it says. */
  readonly lacking: readonly SkippedFile[];
}

/** A backup that was unpacked and zipped again has its folder's name before every path. */
function wrapperOf(paths: readonly string[]): string {
  const first = /^\/[^/]+(?=\/)/.exec(paths[0] ?? "")?.[0] ?? "";
  const isWrapper =
    !/^\/(www|data|logs)$/i.test(first) && paths.every((path) => path.startsWith(`${first}/`));
  return isWrapper ? first : "";
}

function byCardPath(entries: readonly ZipEntry[]): Map<string, ZipEntry> {
  const pathOf = (name: string): string => name.replaceAll("\\", "/").replace(/^(\.?\/)?/, "/");
  const files = entries
    .map((entry) => [pathOf(entry.name).normalize(), entry] as const)
    .filter(([path]) => !/\/$|^\/__MACOSX\/|\/\.DS_Store$/.test(path));
  const wrapper = wrapperOf(files.map(([path]) => path));
  return new Map(files.map(([path, entry]) => [path.slice(wrapper.length), entry]));
}

/** A `.gz` that an edit left behind would be as new as its page after a restore, and hide it. */
async function isStaleCompanion(
  path: string,
  content: Blob,
  all: ReadonlyMap<string, ZipEntry>,
): Promise<boolean> {
  const plain = /^\/www\/.*\.gz$/.test(path) && all.get(path.slice(0, -".gz".length));
  return plain ? (await checksumInGzip(content)) !== plain.checksum : false;
}

/** A mailed backup has a manifest. */
async function takeManifest(all: Map<string, ZipEntry>): Promise<Manifest["files"]> {
  const entry = all.get(MANIFEST_PATH);
  all.delete(MANIFEST_PATH);
  try {
    return entry ? [...JSON.parse(await (await unpackEntry(entry)).text()).files] : [];
  } catch {
    throw new Error(`The zip is damaged at ${MANIFEST_PATH}.`);
  }
}

async function fromBase64(content: Blob): Promise<Blob> {
  return new Blob([Uint8Array.from(atob(await content.text()), (character) => character.charCodeAt(0))]);
}

/** Unpacks and checks a backup. Throws a sentence for the owner if there is nothing to restore from it. */
export async function readZip(zip: Blob, { report, signal }: Progress): Promise<ZipContents> {
  const unreadable = "That is not a zip, or it is damaged, encrypted or in the Zip64 format.";
  const all = byCardPath(await listZip(zip).catch(() => Promise.reject(new Error(unreadable))));
  const manifest = await takeManifest(all);
  const listed = new Set(manifest.map(({ path }) => `/${path}`));
  const wanted = [...all].filter(
    ([path, { size }]) => path === CONFIG_PATH || (isBackedUp(path) && !exceedsLimits(path, size)),
  );
  if (!wanted.some(([path]) => /^\/(www\/|data\/|logs\/|visitors\.txt$|guestbook\.csv$)/i.test(path))) {
    throw new Error("That zip is no backup of a card: it has no www, data or logs folder.");
  }
  if (wanted.reduce((sum, [, { size }]) => sum + size, 0) > MAX_UNPACKED_BYTES) {
    throw new Error("That zip holds more than 1 GiB. Use a card reader.");
  }
  const files = new Map<string, Blob>();
  const ignored = new Set(all.keys());
  for (const [path, entry] of wanted) {
    signal.throwIfAborted();
    report(`Checking ${path}`, files.size / wanted.length);
    const decoded = path.slice(0, -ENCODED_SUFFIX.length);
    const isEncoded = path.endsWith(ENCODED_SUFFIX) && listed.has(decoded);
    const content = await unpackEntry(entry)
      .then((packed) => (isEncoded ? fromBase64(packed) : packed))
      .catch(() => Promise.reject(new Error(`The zip is damaged at ${path}.`)));
    if (await isStaleCompanion(path, content, all)) continue;
    files.set(isEncoded ? decoded : path, content);
    ignored.delete(path);
  }
  const config = files.get(CONFIG_PATH);
  files.delete(CONFIG_PATH);
  return { files, config, ignored: [...ignored], lacking: skippedFiles({ files: manifest }) };
}
