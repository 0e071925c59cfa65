import {
  type Card,
  type CardPins,
  type Directory,
  type FileInfo,
  type ReadableFile,
  StorageError,
  type Volume,
  type WritableFile,
} from "../../board.ts";
import { listNames, makeDirectories } from "./files.ts";
import { type FileOwner, SharedFile } from "./shared-file.ts";

/** Holds removed files until the last who has them open is done. No listing shows it. */
const REMOVED_NAME = ".removed";
const REMOVED_FOLDER = `/${REMOVED_NAME}`;

interface OpenFolder {
  path: string;
  real: Directory | undefined;
}

/**
 * Lets many use one volume at once, which neither FatFs nor LittleFS does by itself: an open file stays whole
 * when it is renamed, removed or appended to. No file is changed while anyone else really has it open.
 */
export class SharedVolume implements Volume, FileOwner {
  readonly #volume: Volume;
  readonly #ignoresCase: boolean;
  #files: SharedFile[] = [];
  #folders: OpenFolder[] = [];
  #removedCount = 0;

  constructor(volume: Volume, ignoresCase = false) {
    this.#volume = volume;
    this.#ignoresCase = ignoresCase;
    this.#purge();
  }

  stat(path: string): FileInfo | undefined {
    return this.#volume.stat(path);
  }

  openRead(path: string): ReadableFile {
    return this.#open(path, false);
  }

  openWrite(path: string): WritableFile {
    return this.#open(path, true);
  }

  openDirectory(path: string): Directory {
    const folder: OpenFolder = { path, real: this.#volume.openDirectory(path) };
    this.#folders.push(folder);
    return {
      next() {
        const name = folder.real?.next();
        return name === REMOVED_NAME && path === "/" ? folder.real?.next() : name;
      },
      close: () => {
        this.#folders = this.#folders.filter((other) => other !== folder);
        folder.real?.close();
      },
    };
  }

  makeDirectory(path: string): void {
    this.#volume.makeDirectory(path);
  }

  remove(path: string): void {
    const users = this.#at(path, this.#files);
    if (users.length > 0 && this.#setAside(path)) return;
    for (const file of users) file.cutOff(new StorageError("not-found", path));
    this.#volume.remove(path);
    for (const folder of this.#at(path, this.#folders)) {
      folder.real?.close();
      folder.real = undefined;
    }
  }

  rename(from: string, to: string): void {
    for (const file of this.#at(from, this.#files)) file.release();
    this.#volume.rename(from, to);
    const depth = from.split("/").length;
    for (const entry of [...this.#files, ...this.#folders]) {
      const names = entry.path.split("/");
      if (this.#isSame(names.slice(0, depth).join("/"), from))
        entry.path = [to, ...names.slice(depth)].join("/");
    }
  }

  space(): ReturnType<Volume["space"]> {
    return this.#volume.space();
  }

  attach(file: SharedFile): ReadableFile {
    for (const other of this.#files) {
      if ((file.isWriter || other.isWriter) && this.#isSame(file.path, other.path)) other.release();
    }
    return file.isWriter ? this.#volume.openWrite(file.path) : this.#volume.openRead(file.path);
  }

  beforeShrinking(file: SharedFile, size: number): void {
    for (const other of this.#at(file.path, this.#files)) {
      if (other !== file && other.size > size) other.cutOff(new StorageError("io", file.path));
    }
  }

  forget(file: SharedFile): void {
    const index = this.#files.indexOf(file);
    if (index < 0) return;
    this.#files.splice(index, 1);
    if (this.#removedCount > 0) this.#purge();
  }

  /** For when the volume may have become another. */
  protected startAfresh(): void {
    for (const file of this.#files.splice(0)) file.cutOff(new StorageError("absent", file.path));
    this.#purge();
  }

  #open(path: string, isWriter: boolean): SharedFile {
    const file = new SharedFile(this, path, isWriter);
    this.#files.push(file);
    return file;
  }

  #isSame(path: string, other: string): boolean {
    return path === other || (this.#ignoresCase && path.toUpperCase() === other.toUpperCase());
  }

  #at<Entry extends { path: string }>(path: string, entries: readonly Entry[]): Entry[] {
    return entries.filter((entry) => this.#isSame(entry.path, path));
  }

  /** False if that cannot be done, as on a full card. */
  #setAside(path: string): boolean {
    if (this.#isSame(path.slice(0, REMOVED_FOLDER.length + 1), `${REMOVED_FOLDER}/`)) return false;
    try {
      makeDirectories(this.#volume, REMOVED_FOLDER);
      this.rename(path, `${REMOVED_FOLDER}/${++this.#removedCount}`);
      return true;
    } catch (error) {
      if (error instanceof StorageError) return false;
      throw error;
    }
  }

  /** Removes what was set aside and is no longer open, also what a power cut left. */
  #purge(): void {
    try {
      let isEmpty = true;
      for (const name of [...listNames(this.#volume, REMOVED_FOLDER)]) {
        const path = `${REMOVED_FOLDER}/${name}`;
        if (this.#at(path, this.#files).length === 0) this.#volume.remove(path);
        else isEmpty = false;
      }
      if (!isEmpty) return;
      this.#removedCount = 0;
      if (this.#volume.stat(REMOVED_FOLDER)) this.#volume.remove(REMOVED_FOLDER);
    } catch (error) {
      // The card is out or failing. The next mount tries again.
      if (!(error instanceof StorageError)) throw error;
    }
  }
}

export class SharedCard extends SharedVolume implements Card {
  readonly #card: Card;

  constructor(card: Card) {
    super(card, true);
    this.#card = card;
  }

  mount(pins: CardPins): boolean {
    const isMounted = this.#card.mount(pins);
    this.startAfresh();
    return isMounted;
  }

  isPresent(): boolean {
    return this.#card.isPresent();
  }
}
