import {
  addToDigest,
  BUSY_GROUP,
  type CardEntry,
  GROUP_COUNT,
  GROUP_DIGEST_BYTES,
  groupOf,
  PAIRED_PATHS,
} from "#shared/backup-calls";
import { exceedsLimits, isBackedUp, isSensorLog } from "#shared/backup-paths";
import { encodeUtf8 } from "#shared/text";
import { sha256 } from "../../base/crypto.ts";
import { holdsSecrets } from "../../base/secrets/secret-files.ts";
import { changeFile, isCardFull, removeIfPresent } from "../../base/storage/files.ts";
import { Pacer, type Work } from "../../base/work.ts";
import type { ReadableVolume, Volume } from "../../board.ts";
import { STALE_COMPANION_SECONDS } from "../../site/files/www.ts";
import { CardWalk } from "./card-walk.ts";
import { type CardCore, hashFile } from "./hash-file.ts";
import { BACKUP_FOLDER } from "./places.ts";

const COPY_BYTES = 512;
/** The relay resets a stream that stays silent, and hashing a video takes minutes. */
const KEEP_ALIVE_MS = 5000;

/** Where a file's bytes are read from: the counters come from the copies that `pinCounters` made, if any. */
export function sourceOf(volume: ReadableVolume, path: string): string {
  return PAIRED_PATHS.includes(path) && volume.stat(BACKUP_FOLDER + path) ? BACKUP_FOLDER + path : path;
}

function copyFile(volume: Volume, from: string, to: string): void {
  const piece = new Uint8Array(COPY_BYTES);
  const file = volume.openRead(from);
  try {
    changeFile(volume, to, (copy) => {
      for (let position = 0; position < file.size; position += COPY_BYTES) {
        copy.write(piece.subarray(0, file.read(piece, position)), position);
      }
    });
  } finally {
    file.close();
  }
}

function unpinCounters(volume: Volume): void {
  for (const path of PAIRED_PATHS) removeIfPresent(volume, BACKUP_FOLDER + path);
}

/** Copies the counters in one turn, so that the snapshot has both as of one moment. They are a few kB at most. */
export function pinCounters(volume: Volume): void {
  unpinCounters(volume);
  try {
    for (const path of PAIRED_PATHS) if (volume.stat(path)) copyFile(volume, path, BACKUP_FOLDER + path);
  } catch (error) {
    if (!isCardFull(error)) throw error;
    // On a full card the counters stand still anyway.
    unpinCounters(volume);
  }
}

/** A restore gives every file a new time, so a `.gz` that the site passes over as stale would hide its page. */
function isStaleCompanion(volume: ReadableVolume, path: string, modified: number): boolean {
  const plain = /^\/www\/.+\.gz$/i.test(path) ? volume.stat(path.slice(0, -".gz".length)) : undefined;
  return plain !== undefined && modified < plain.modified - STALE_COMPANION_SECONDS;
}

/** The chip's own data is not searched: a visitor's words in it must not keep it out of a backup. */
export function isWithheld(core: CardCore, path: string): boolean {
  return !isBackedUp(path) || (!/^\/(data\/|logs\/|guestbook\.csv$)/i.test(path) && holdsSecrets(core, path));
}

/** The entries of the groups that are wanted, and an empty string after each small step. */
function* entries(
  core: CardCore,
  yesterday: string,
  groups: readonly number[] | undefined,
): Generator<CardEntry | "", void> {
  const { volume } = core.storage;
  const walk = new CardWalk(volume);
  try {
    for (let path = walk.next(); path !== undefined; path = walk.next()) {
      yield "";
      const group = groupOf(path, yesterday);
      if (!path || (groups ? !groups.includes(group) : group === BUSY_GROUP)) continue;
      const source = path.endsWith("/") ? path.slice(0, -1) : sourceOf(volume, path);
      const info = volume.stat(source);
      if (!info) continue;
      if (isStaleCompanion(volume, path, info.modified) || (/^\/logs\//i.test(path) && !isSensorLog(path)))
        continue;
      const isHashed = !exceedsLimits(path, info.size) && !isSensorLog(path) && !isWithheld(core, path);
      yield [
        path,
        info.isDirectory ? 0 : info.size,
        isHashed ? yield* hashFile(core, source, info.size) : "",
      ];
    }
  } finally {
    walk.close();
  }
}

export function* digestGroups(core: CardCore, yesterday: string): Work<Uint8Array> {
  const digests = new Uint8Array(GROUP_COUNT * GROUP_DIGEST_BYTES);
  for (const entry of entries(core, yesterday, undefined)) {
    if (entry) {
      const hash = sha256(core.board.crypto, encodeUtf8(JSON.stringify(entry)));
      addToDigest(digests, groupOf(entry[0], yesterday), hash);
    } else yield "";
  }
  return digests;
}

/** The pieces of a body with a line for each entry of `groups`. */
export function* listGroups(
  core: CardCore,
  yesterday: string,
  groups: readonly number[],
): Generator<string, void> {
  const pacer = new Pacer(core.timers);
  let aliveAtMs = core.timers.nowMs();
  for (const entry of entries(core, yesterday, groups)) {
    if (entry) yield `${JSON.stringify(entry)}\n`;
    else if (core.timers.nowMs() - aliveAtMs >= KEEP_ALIVE_MS) {
      aliveAtMs = core.timers.nowMs();
      yield "\n";
    } else if (pacer.isTurnOver()) yield "";
  }
}
