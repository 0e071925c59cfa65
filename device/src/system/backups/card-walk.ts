import { isEligible, MAX_FOLDER_DEPTH } from "#shared/backup-paths";
import type { Directory, ReadableVolume } from "../../board.ts";

/** Names are read in batches, in one turn. A save moves a file's entry, so a slower reader could miss it. */
const BATCH_LENGTH = 400;

class OpenFolder {
  readonly path: string;
  readonly parent: OpenFolder | undefined;
  readonly depth: number;
  readonly directory: Directory;
  /** Each followed by a slash. */
  #names = "";

  constructor(volume: ReadableVolume, path: string, parent: OpenFolder | undefined) {
    this.path = path;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.directory = volume.openDirectory(path || "/");
  }

  nextName(): string {
    if (!this.#names) this.#readBatch();
    const name = this.#names.slice(0, this.#names.indexOf("/"));
    this.#names = this.#names.slice(name.length + 1);
    return name;
  }

  #readBatch(): void {
    while (this.#names.length < BATCH_LENGTH) {
      const name = this.directory.next();
      if (name === undefined) return;
      this.#names += `${name}/`;
    }
  }
}

/** Visits the card, one entry a step, with memory only for the folders that it is inside. */
export class CardWalk {
  readonly #volume: ReadableVolume;
  #folder: OpenFolder | undefined;

  constructor(volume: ReadableVolume) {
    this.#volume = volume;
    this.#folder = new OpenFolder(volume, "", undefined);
  }

  /** A file's path, that of a folder which is too deep with a final slash, empty for a step without either. */
  next(): string | undefined {
    const folder = this.#folder;
    if (!folder) return undefined;
    const name = folder.nextName();
    if (!name) {
      this.#leave(folder);
      return "";
    }
    const path = `${folder.path}/${name}`;
    if (!isEligible(path)) return "";
    if (!this.#volume.stat(path)?.isDirectory) return path;
    if (folder.depth === MAX_FOLDER_DEPTH) return `${path}/`;
    this.#folder = new OpenFolder(this.#volume, path, folder);
    return "";
  }

  close(): void {
    while (this.#folder) this.#leave(this.#folder);
  }

  #leave(folder: OpenFolder): void {
    this.#folder = folder.parent;
    folder.directory.close();
  }
}
