import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { listNames, locate, measureFolder, type Place } from "../../host/card/folder-paths.ts";
import {
  type Directory,
  type FileInfo,
  MAX_OPEN_FILES,
  type ReadableFile,
  StorageError,
  type StorageFault,
  type Volume,
  type WritableFile,
} from "../../src/board.ts";
import type { Heap } from "./heap.ts";
import { FOREIGN_BYTE, OpenFiles } from "./open-files.ts";
import type { Traffic } from "./reports.ts";

const BLOCK_BYTES = 4096;
const FAULTS: Readonly<Record<string, StorageFault>> = {
  ENOENT: "not-found",
  EEXIST: "exists",
  ENOTEMPTY: "not-empty",
  ENOSPC: "full",
};

/** A folder of this computer that stands for a card or a flash partition. */
export interface Medium {
  readonly folder: string;
  readonly totalBytes: number;
  readonly ignoreCase: boolean;
  readonly keepsTimes: boolean;
  readonly traffic: Traffic;
  readonly heap: Heap;
  isFull(): boolean;
  /** The firmware did what would damage a real volume. */
  onDamage(error: Error): void;
}

function inBlocks(size: number): number {
  return Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
}

/** A `Volume` on a folder. Every call fails with `absent` unless it is attached. */
export class FolderVolume implements Volume {
  readonly #medium: Medium;
  /** Each attachment has its own, so old files stay dead. */
  #openFiles: OpenFiles | undefined;
  #root = "";
  #usedBytes = 0;

  constructor(medium: Medium) {
    this.#medium = medium;
  }

  get isAttached(): boolean {
    return this.#openFiles !== undefined && fs.existsSync(this.#root);
  }

  attach(): boolean {
    this.detach();
    if (!fs.existsSync(this.#medium.folder)) return false;
    this.#root = fs.realpathSync(this.#medium.folder);
    this.#usedBytes = measureFolder(this.#root, inBlocks);
    this.#openFiles = new OpenFiles(this.#medium);
    return true;
  }

  detach(): void {
    this.#openFiles?.closeAll();
    this.#openFiles = undefined;
  }

  stat(path: string): FileInfo | undefined {
    const stats = this.#attempt(path, () => locate(this.#root, path, this.#medium.ignoreCase)?.stats);
    if (!stats) return undefined;
    const isDirectory = stats.isDirectory();
    const modified = this.#medium.keepsTimes ? Math.floor(stats.mtimeMs) / 1000 : 0;
    return { size: isDirectory ? 0 : stats.size, isDirectory, modified };
  }

  openRead(path: string): ReadableFile {
    if (!this.#locate(path).stats?.isFile()) throw new StorageError("not-found", path);
    return this.#open(path, fs.constants.O_RDONLY);
  }

  openWrite(path: string): WritableFile {
    return this.#open(path, fs.constants.O_RDWR | fs.constants.O_CREAT);
  }

  openDirectory(path: string): Directory {
    const { hostPath, stats } = this.#locate(path);
    if (!stats?.isDirectory()) throw new StorageError("not-found", path);
    const names = this.#attempt(path, () => listNames(hostPath));
    // Last name first, so that nothing comes to rely on the sorted order that FAT does not give.
    return { next: () => this.#attempt(path, () => names.pop()), close() {} };
  }

  makeDirectory(path: string): void {
    const { hostPath, stats } = this.#locate(path);
    if (!stats && this.space().freeBytes === 0) throw new StorageError("full", path);
    this.#attempt(path, () => fs.mkdirSync(hostPath));
  }

  remove(path: string): void {
    const { hostPath, stats } = this.#locateEntry(path);
    this.#attempt(path, () => (stats.isDirectory() ? fs.rmdirSync(hostPath) : fs.unlinkSync(hostPath)));
    this.#openFiles?.noteRemoved(stats.ino);
    if (stats.isFile()) this.#usedBytes -= inBlocks(stats.size);
  }

  rename(from: string, to: string): void {
    const source = this.#locateEntry(from);
    const target = this.#locate(to);
    if (target.stats && target.stats.ino !== source.stats.ino) throw new StorageError("exists", to);
    this.#attempt(from, () => fs.renameSync(source.hostPath, join(dirname(target.hostPath), target.name)));
    this.#openFiles?.noteRenamed(source.stats.ino);
  }

  space(): { totalBytes: number; freeBytes: number } {
    if (!this.#openFiles) throw new StorageError("absent", "/");
    const { totalBytes } = this.#medium;
    const usedBytes = Math.min(totalBytes, Math.max(0, this.#usedBytes));
    return { totalBytes, freeBytes: this.#medium.isFull() ? 0 : totalBytes - usedBytes };
  }

  #attempt<T>(path: string, action: () => T): T {
    if (!this.#openFiles) throw new StorageError("absent", path);
    try {
      return action();
    } catch (error) {
      if (error instanceof StorageError) throw error;
      throw new StorageError(FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? "io", path);
    }
  }

  #locate(path: string): Place {
    const place = this.#attempt(path, () => locate(this.#root, path, this.#medium.ignoreCase));
    if (!place) throw new StorageError("not-found", path);
    return place;
  }

  /** A file or folder that exists and is not the root. */
  #locateEntry(path: string): { hostPath: string; stats: fs.Stats } {
    const { hostPath, stats } = this.#locate(path);
    if (!stats) throw new StorageError("not-found", path);
    if (hostPath === this.#root) throw new StorageError("io", path);
    return { hostPath, stats };
  }

  #open(path: string, flags: number): WritableFile {
    const { hostPath } = this.#locate(path);
    const openFiles = this.#openFiles;
    if (!openFiles || openFiles.count >= MAX_OPEN_FILES) throw new StorageError("io", path);
    const descriptor = this.#attempt(path, () => fs.openSync(hostPath, flags));
    const { traffic } = this.#medium;
    let size = fs.fstatSync(descriptor).size;
    let isOpen = true;
    const file = openFiles.add(descriptor, path, flags !== fs.constants.O_RDONLY);

    const use = <T>(action: () => T): T => {
      if (openFiles !== this.#openFiles) throw new StorageError("absent", path);
      if (!isOpen) throw new StorageError("io", path);
      return this.#attempt(path, action);
    };
    const resize = (newSize: number): void => {
      this.#usedBytes += inBlocks(newSize) - inBlocks(size);
      size = newSize;
    };
    const largestSize = (): number =>
      this.#medium.isFull() ? size : inBlocks(size) + this.space().freeBytes;
    let hasWritten = false;

    return {
      get size() {
        return size;
      },
      read: (into, position) =>
        use(() => {
          const count = fs.readSync(descriptor, into, 0, into.length, position);
          if (file.hasLostClusters) into.fill(FOREIGN_BYTE, 0, count);
          traffic.bytesRead += count;
          return count;
        }),
      write: (bytes, position) =>
        use(() => {
          if (position > size) throw new StorageError("io", path);
          const fitting = Math.min(bytes.length, largestSize() - position);
          const count = fs.writeSync(descriptor, bytes, 0, fitting, position);
          hasWritten = true;
          traffic.bytesWritten += count;
          traffic.writes++;
          resize(Math.max(size, position + count));
          if (count < bytes.length) throw new StorageError("full", path);
        }),
      truncate: (newSize) =>
        use(() => {
          if (newSize > largestSize()) throw new StorageError("full", path);
          fs.ftruncateSync(descriptor, newSize);
          if (newSize < size) openFiles.noteShortened(file);
          resize(newSize);
        }),
      close: () => {
        if (!isOpen) return;
        isOpen = false;
        if (openFiles === this.#openFiles) {
          openFiles.close(file);
        } else if (hasWritten) {
          // Closing is what makes the bytes safe, so it cannot succeed on a card that has gone.
          throw new StorageError("absent", path);
        }
      },
    };
  }
}
