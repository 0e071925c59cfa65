import { exceedsLimits, isBackedUp } from "#shared/backup-paths";
import type { Progress } from "../kit/tasks.tsx";
import { checksumInGzip, listZip, unpackEntry, type ZipEntry } from "./zip-format.ts";

/** The browser holds every file until the last one is checked. */
const MAX_UNPACKED_BYTES = 2 ** 30;
const CONFIG_PATH = "/config.txt";

export interface ZipContents {
  /** By their paths on the card. */
  readonly files: ReadonlyMap<string, Blob>;
  readonly config: Blob | undefined;
  /** What a restore does not write, such as the error log. */
  readonly ignored: readonly string[];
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

/** Unpacks and checks a backup. Throws a sentence for the owner if there is nothing to restore from it. */
export async function readZip(zip: Blob, { report, signal }: Progress): Promise<ZipContents> {
  const unreadable = "That is not a zip, or it is damaged, encrypted or in the Zip64 format.";
  const all = byCardPath(await listZip(zip).catch(() => Promise.reject(new Error(unreadable))));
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
  for (const [path, entry] of wanted) {
    signal.throwIfAborted();
    report(`Checking ${path}`, files.size / wanted.length);
    const content = await unpackEntry(entry).catch(() =>
      Promise.reject(new Error(`The zip is damaged at ${path}.`)),
    );
    if (!(await isStaleCompanion(path, content, all))) files.set(path, content);
  }
  const ignored = [...all.keys()].filter((path) => !files.has(path));
  const config = files.get(CONFIG_PATH);
  files.delete(CONFIG_PATH);
  return { files, config, ignored };
}
