import {
  type Directory,
  type FileInfo,
  type ReadableFile,
  type ReadableVolume,
  StorageError,
} from "../../src/board.ts";

/** A file's place in the archive. A list, because looking a path up as a key would cost heap on every miss. */
export type ArchiveEntry = readonly [path: string, start: number, size: number];

/** Files packed into the image. The entries, in order of path, are preloaded and the bytes are a resource: both stay in flash. */
export class ArchiveVolume implements ReadableVolume {
  readonly #bytes: Uint8Array;
  readonly #entries: readonly ArchiveEntry[];
  readonly #modified: number;

  constructor(bytes: Uint8Array, entries: readonly ArchiveEntry[], modified: number) {
    this.#bytes = bytes;
    this.#entries = entries;
    this.#modified = modified;
  }

  stat(path: string): FileInfo | undefined {
    const entry = this.#find(path);
    if (entry) return { size: entry[2], isDirectory: false, modified: this.#modified };
    const folder = asFolder(path);
    const isFolder = this.#firstFrom(folder)?.[0].startsWith(folder);
    return isFolder ? { size: 0, isDirectory: true, modified: this.#modified } : undefined;
  }

  openRead(path: string): ReadableFile {
    const entry = this.#find(path);
    if (!entry) throw new StorageError("not-found", path);
    return new ArchiveFile(this.#bytes, entry[1], entry[2]);
  }

  openDirectory(path: string): Directory {
    if (!this.stat(path)?.isDirectory) throw new StorageError("not-found", path);
    const folder = asFolder(path);
    const names: string[] = [];
    for (const [file] of this.#entries) {
      const name = file.startsWith(folder) ? file.slice(folder.length).split("/", 1)[0] : undefined;
      if (name !== undefined && !names.includes(name)) names.push(name);
    }
    return { next: () => names.pop(), close: () => void names.splice(0) };
  }

  #find(path: string): ArchiveEntry | undefined {
    const entry = this.#firstFrom(path);
    return entry?.[0] === path ? entry : undefined;
  }

  /** The first entry that does not come before `path`. One page takes a dozen look-ups. */
  #firstFrom(path: string): ArchiveEntry | undefined {
    const entries = this.#entries;
    let low = 0;
    for (let high = entries.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((entries[middle]?.[0] ?? "") < path) low = middle + 1;
      else high = middle;
    }
    return entries[low];
  }
}

function asFolder(path: string): string {
  return path.endsWith("/") ? path : `${path}/`;
}

class ArchiveFile implements ReadableFile {
  readonly size: number;
  readonly #archive: Uint8Array;
  readonly #start: number;

  constructor(archive: Uint8Array, start: number, size: number) {
    this.#archive = archive;
    this.#start = start;
    this.size = size;
  }

  read(into: Uint8Array, position: number): number {
    const count = Math.max(0, Math.min(into.length, this.size - position));
    const start = this.#start + position;
    into.set(this.#archive.subarray(start, start + count));
    return count;
  }

  close(): void {
    // Flash is mapped into memory, so nothing was opened.
  }
}
