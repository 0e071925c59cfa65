import { type BackupStep, type CardEntry, groupOf } from "#shared/backup-calls";
import {
  MANIFEST_SCHEMA,
  type Manifest,
  type SkippedFile,
  type StoredFile,
  storedFiles,
  totalBytes,
} from "#shared/backup-manifest";
import { exceedsLimits, isBackedUp, isSensorLog } from "#shared/backup-paths";
import { DAY_MS } from "../../common/time.ts";
import { changedGroups, readListing } from "./listing.ts";
import { messageOf, Refusal } from "./refusal.ts";

const MAX_ATTEMPTS = 4;

/** What the chip says of a backup when it begins one. */
export type Heading = Pick<Manifest, "date" | "generated_at" | "firmware" | "site_id">;

/** A file that has to cross the link, by its path on the card. */
export interface Wanted {
  readonly path: string;
  /** Where to start, if the bytes before it are known. */
  from: number;
}

export interface Upload {
  readonly body: ReadableStream;
  /** Both are of the whole file. */
  readonly size: number;
  readonly sha256: string;
}

/** Where one backup goes. */
export interface Destination {
  /** The card as it was last listed. */
  recall(): Promise<CardEntry[]>;
  /** Picks from the files within the limits. `all` is the whole list, for `recall`. */
  choose(files: readonly CardEntry[], all: readonly CardEntry[]): Promise<Wanted[]>;
  /** Rejects if the bytes do not match the hash. */
  store(wanted: Wanted, upload: Upload): Promise<void>;
  commit(manifest: Manifest): Promise<BackupStep>;
}

function skipReason([path, size, sha256]: CardEntry): string | undefined {
  if (path.endsWith("/")) return "depth_exceeded";
  const withheld = sha256 || isSensorLog(path) ? undefined : "holds_secrets";
  return exceedsLimits(path, size) ?? (isBackedUp(path) ? withheld : "rejected_name");
}

function describe(entry: CardEntry): (StoredFile | SkippedFile)[] {
  const [cardPath, size, sha256] = entry;
  const path = cardPath.slice(1);
  const skipped = skipReason(entry);
  if (skipped) return [{ path, size, skipped }];
  return isSensorLog(cardPath) ? [] : [{ path, size, sha256 }];
}

/** The part of a backup that needs the chip. It lives in memory: begun again, it finds what had been stored. */
export class Run {
  readonly #heading: Heading;
  readonly #destination: Destination;
  readonly #entries = new Map<string, CardEntry>();
  /** The last one is asked for next. */
  #wanted: Wanted[] = [];
  #attempts = 0;

  constructor(heading: Heading, destination: Destination) {
    this.#heading = heading;
    this.#destination = destination;
  }

  async compare(digests: Uint8Array): Promise<BackupStep> {
    const yesterday = new Date(Date.parse(this.#heading.date) - DAY_MS).toISOString().slice(0, 10);
    const known = await this.#destination.recall();
    const groups = await changedGroups(known, digests, yesterday);
    for (const entry of known) {
      if (!groups.includes(groupOf(entry[0], yesterday))) this.#entries.set(entry[0], entry);
    }
    return { next: "list", groups };
  }

  async list(body: ReadableStream): Promise<BackupStep> {
    await readListing(body, this.#entries);
    const all = [...this.#entries.values()];
    const files = all.filter((entry) => !skipReason(entry));
    this.#wanted = (await this.#destination.choose(files, all)).reverse();
    return this.#next();
  }

  /** Takes the file that was asked for. It may have changed since it was listed. */
  async receive(body: ReadableStream, length: number, sha256: string): Promise<BackupStep> {
    const wanted = this.#current();
    const size = wanted.from + length;
    try {
      if (!exceedsLimits(wanted.path, size)) await this.#destination.store(wanted, { body, size, sha256 });
    } catch (error) {
      if (++this.#attempts >= MAX_ATTEMPTS) {
        throw new Refusal(
          502,
          `${wanted.path} could not be stored. Test R2, and back up again. (${messageOf(error)})`,
        );
      }
      wanted.from = 0;
      return this.#next();
    }
    this.#entries.set(wanted.path, [wanted.path, size, sha256]);
    return this.#advance();
  }

  /** The file that was asked for has been deleted since it was listed. */
  forget(): Promise<BackupStep> {
    this.#entries.delete(this.#current().path);
    return this.#advance();
  }

  #current(): Wanted {
    const wanted = this.#wanted.at(-1);
    if (!wanted) throw new Refusal(409, "No file was asked for.");
    return wanted;
  }

  #advance(): Promise<BackupStep> {
    this.#wanted.pop();
    this.#attempts = 0;
    return this.#next();
  }

  async #next(): Promise<BackupStep> {
    const wanted = this.#wanted.at(-1);
    if (wanted) return { next: "file", ...wanted, left: this.#wanted.length };
    const files = [...this.#entries.values()].flatMap(describe).sort((a, b) => (a.path < b.path ? -1 : 1));
    const original_size = totalBytes(storedFiles({ files }));
    return this.#destination.commit({ schema: MANIFEST_SCHEMA, ...this.#heading, original_size, files });
  }
}
