import * as fs from "node:fs";
import { join } from "node:path";
import { locate } from "../../device/host/card/folder-paths.ts";
import { writeToCard } from "../../device/host/card/site-files.ts";
import { sha256 } from "../../device/host/card/site-plan.ts";
import type { StoredFile } from "../../shared/src/backup-manifest.ts";
import { Failure } from "../core/errors.ts";

const STAGING_NAME = ".chipsite-restore";

/** What a freshly formatted card may hold, and the settings, which no snapshot has. */
function isHarmless(name: string): boolean {
  return /^(\..*|System Volume Information|\$RECYCLE\.BIN|lost\+found|config.*\.txt)$/i.test(name);
}

/** A restore replaces nothing, so that it cannot cost anything. */
export function refuseUsedCard(card: string): void {
  const used = fs.readdirSync(card).filter((name) => !isHarmless(name));
  if (used.length === 0) return;
  throw new Failure(
    `${card} already holds ${used.slice(0, 3).join(", ")}. Use an empty card or folder, or restore a card that is in use from the admin panel.`,
  );
}

/** Gathers checked files on the card, out of the chip's sight. What it holds outlasts a failed run. */
export class Staging {
  readonly #card: string;
  readonly #folder: string;
  /** One time for all, since the firmware passes over a `.gz` that is older than its page. */
  readonly #timeMs = Date.now();
  readonly #kept = new Set<string>();

  constructor(card: string) {
    this.#card = card;
    this.#folder = join(card, STAGING_NAME);
    if (fs.lstatSync(this.#folder, { throwIfNoEntry: false })?.isDirectory() === false)
      fs.rmSync(this.#folder);
    fs.mkdirSync(this.#folder, { recursive: true });
  }

  /** Takes the file over from an earlier run, if that left it whole. */
  reuse({ path, sha256: hash }: StoredFile): boolean {
    const place = locate(this.#folder, `/${path}`, true);
    if (!place?.stats?.isFile() || sha256(fs.readFileSync(place.hostPath)) !== hash) return false;
    fs.utimesSync(place.hostPath, new Date(this.#timeMs), new Date(this.#timeMs));
    this.#kept.add(place.hostPath);
    return true;
  }

  /** False if the card does not give back what it was given, or another file is in the way. */
  add(file: StoredFile, bytes: Uint8Array): boolean {
    return writeToCard(this.#folder, `/${file.path}`, bytes, this.#timeMs) && this.reuse(file);
  }

  /** Moves this run's files into place, and drops what other runs left. */
  finish(): void {
    this.#prune(this.#folder);
    for (const name of fs.readdirSync(this.#folder))
      fs.renameSync(join(this.#folder, name), join(this.#card, name));
    fs.rmdirSync(this.#folder);
  }

  #prune(folder: string): void {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) this.#prune(path);
      const isWanted = entry.isDirectory() ? fs.readdirSync(path).length > 0 : this.#kept.has(path);
      if (!isWanted) fs.rmSync(path, { recursive: true, force: true });
    }
  }
}
