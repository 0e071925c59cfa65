import { foldCase, isInWww, UPLOADS_FOLDER } from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { RULES_PATH } from "../../../../common/site-rules.ts";
import type { Core } from "../../../base/core.ts";
import { changeFile, removeIfPresent } from "../../../base/storage/files.ts";
import type { Volume } from "../../../board.ts";
import { hasRewrites } from "../../../site/files/rules.ts";
import { WWW_FOLDER } from "../../../site/files/www.ts";
import { settleSwap } from "./swap.ts";

export const MAX_UPLOADS = 3;

/** FAT's times move in steps of two seconds. */
const RESTAMP_INTERVAL_MS = 250;
const MAX_RESTAMPS = 12;

export type FilesCore = Pick<Core, "board" | "config" | "lifecycle" | "link" | "log" | "storage" | "timers">;

export interface FileListener {
  /** The owner has uploaded, renamed or deleted this file or folder. The path is lowercase. */
  onFileChanged(path: string): void;
}

export function draftPath(slot: number): string {
  return `${UPLOADS_FOLDER}/${slot}.tmp`;
}

/** What all the URLs start with that show a file, such as `/a` and `/a.html` for `/www/a.tpl.html.gz`. */
function urlPrefixOf(folded: string): string {
  // Logs, feeds and things are made from the other files.
  if (!isInWww(folded)) return "/";
  const path = folded.slice(WWW_FOLDER.length);
  if (path.startsWith("/photos/")) return "/photos";
  const dot = path.indexOf(".", path.lastIndexOf("/"));
  return encodeURI(dot < 0 ? path : path.slice(0, dot));
}

/** The owner's changes to the card. Make it before the features that read files, so that it recovers first. */
export class CardFiles {
  readonly core: FilesCore;
  readonly #listeners: FileListener[] = [];
  /** A bit for each upload under way. */
  #busySlots = 0;
  /** The latest modification time among the files that were replaced, moved or deleted. */
  #retiredTime = -1;

  constructor(core: FilesCore) {
    this.core = core;
    core.storage.watch(this);
  }

  /** Throws what the router answers with 503. */
  get volume(): Volume {
    return this.core.storage.requireVolume();
  }

  onMounted(): void {
    settleSwap(this.volume);
    for (let slot = 0; slot < MAX_UPLOADS; slot++) removeIfPresent(this.volume, draftPath(slot));
  }

  watch(listener: FileListener): void {
    this.#listeners.push(listener);
  }

  takeSlot(): number {
    for (let slot = 0; slot < MAX_UPLOADS; slot++) {
      if (this.#busySlots & (1 << slot)) continue;
      this.#busySlots |= 1 << slot;
      return slot;
    }
    throw new HttpError(503, `The chip takes ${MAX_UPLOADS} uploads at a time. Try again.`);
  }

  freeSlot(slot: number): void {
    this.#busySlots &= ~(1 << slot);
  }

  /** Call it before a file leaves its path. */
  retire(path: string): void {
    this.#retiredTime = Math.max(this.#retiredTime, this.volume.stat(path)?.modified ?? -1);
  }

  /**
   * An ETag is a size and a time. This writes to the file at `source` until its time is one that no earlier
   * file at `destination` had, which takes a wait only if that one was written in the last two seconds.
   */
  async restamp(source: string, destination: string): Promise<void> {
    for (let attempt = 0; attempt < MAX_RESTAMPS; attempt++) {
      const info = this.volume.stat(source);
      // Flash keeps no times, and its files have no ETag.
      if (!info?.size || !info.modified) return;
      const isTaken = info.modified === this.volume.stat(destination)?.modified;
      if (!isTaken && info.modified !== this.#retiredTime) return;
      await this.core.timers.pause(RESTAMP_INTERVAL_MS);
      this.touch(source);
    }
  }

  /** Gives a file the present time. */
  touch(path: string): void {
    if (!this.volume.stat(path)?.size) return;
    changeFile(this.volume, path, (file) => {
      const first = new Uint8Array(1);
      file.read(first, 0);
      file.write(first, 0);
    });
  }

  /** A rewrite in `_redirects` shows a file under any URL. */
  #mayRewrite(): boolean {
    try {
      return hasRewrites(this.volume);
    } catch {
      return true;
    }
  }

  /** Tells the edge and the features. */
  announce(path: string): void {
    const folded = foldCase(path);
    const { link, storage } = this.core;
    storage.noteChange();
    link.withdraw(folded === RULES_PATH || this.#mayRewrite() ? "/" : urlPrefixOf(folded));
    // A new file may change any page: an index, a 404, a template.
    if (isInWww(path)) link.announceChange("/");
    for (const listener of this.#listeners) {
      try {
        listener.onFileChanged(folded);
      } catch (error) {
        this.core.log.failure("files", error);
      }
    }
  }
}
