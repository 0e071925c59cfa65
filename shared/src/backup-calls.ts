import { isSensorLog } from "./backup-paths.ts";
import { encodeUtf8 } from "./text.ts";

// What the chip and the relay say in a backup or a restore. docs/reference/formats.md has the calls.

/** A file as the chip lists it. A sensor log, and a file that is left out, has an empty hash. */
export type CardEntry = readonly [path: string, size: number, sha256: string];

/** The chip sends a digest for each group of files, and lists only the groups that the relay finds changed. */
export const GROUP_COUNT = 64;
export const GROUP_DIGEST_BYTES = 6;

/** The files that change every day. This group is always listed, so that it spoils no other. */
export const BUSY_GROUP = 0;

/** The counters are the files directly in `/data`. `yesterday` is the day before the snapshot's date. */
export function groupOf(path: string, yesterday: string): number {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (path === `/data/${name}` || (isSensorLog(path) && name >= yesterday)) return BUSY_GROUP;
  let hash = 0;
  // Bytes, since the chip's engine and the relay's split an emoji into different string units.
  for (const byte of encodeUtf8(path)) hash = (hash * 31 + byte) % 1_000_003;
  return 1 + (hash % (GROUP_COUNT - 1));
}

/** A group's digest is the exclusive or of the SHA-256 of each entry's JSON, so their order does not matter. */
export function addToDigest(digests: Uint8Array, group: number, entryHash: Uint8Array): void {
  for (let index = 0; index < GROUP_DIGEST_BYTES; index++) {
    const position = group * GROUP_DIGEST_BYTES + index;
    digests[position] = (digests[position] ?? 0) ^ (entryHash[index] ?? 0);
  }
}

export interface Committed {
  readonly next: "done";
  readonly to: "r2" | "mail";
  readonly date: string;
  readonly files: number;
  readonly bytes: number;
}

/** The relay leads a run: its answer to each call says what the chip does next. */
export type BackupStep =
  | { readonly next: "list"; readonly groups: readonly number[] }
  // `left` counts this file too. An older relay does not give it.
  | { readonly next: "file"; readonly path: string; readonly from: number; readonly left?: number }
  | { readonly next: "wait" }
  | Committed;

/** The status with which the relay refuses the backup of a card that looks blank. */
export const LOOKS_BLANK_STATUS = 428;

/** The status with which it refuses a backup when it has neither a bucket nor mail. */
export const NOWHERE_STATUS = 501;

/** Names the site that a card belongs to. It is part of every snapshot, so a restore brings it back. */
export const SITE_ID_PATH = "/data/site-id.txt";

/** These two count the same visits, so they are saved, and restored, as a pair. */
export const PAIRED_PATHS: readonly string[] = Object.freeze(["/data/visitors.json", "/data/periods.json"]);
