import { isBackedUp, isSensorLog, MAX_BACKUP_FILE_BYTES } from "#shared/backup-paths";
import { HttpError } from "../../../common/errors.ts";
import type { IncomingBody } from "../../base/body.ts";
import type { Core } from "../../base/core.ts";
import type { RelayReply } from "../../base/edge-link.ts";
import { makeDirectories, parentOf, removeIfPresent } from "../../base/storage/files.ts";
import { finish } from "../../base/work.ts";
import type { Volume } from "../../board.ts";
import { moveIfFree } from "./folders.ts";
import { type CardCore, hashFile } from "./hash-file.ts";
import { RESTORE_FOLDER, STAGED_FOLDER } from "./places.ts";
import { get } from "./relay.ts";

/** Where a restore from the bucket stands. */
export interface Position {
  readonly date: string;
  /** The one file to restore, or empty for all. */
  readonly path: string;
  next: number;
  total: number;
}

export function requireRestorable(path: string): void {
  if (!isBackedUp(path)) throw new HttpError(400, `A restore may not write ${path.slice(0, 80)}.`);
}

/** Adds a body to the end of a file. */
export async function appendBody(volume: Volume, body: IncomingBody, path: string): Promise<void> {
  makeDirectories(volume, parentOf(path));
  const file = volume.openWrite(path);
  try {
    await body.readBody((piece) => {
      if (file.size + piece.length > MAX_BACKUP_FILE_BYTES) {
        throw new HttpError(413, `A file may have ${MAX_BACKUP_FILE_BYTES} bytes at most.`);
      }
      file.write(piece, file.size);
    });
  } finally {
    file.close();
  }
}

/** A log only grows, so the longer of two copies is the better. */
export function hasLongerLog(volume: Volume, path: string, size: number): boolean {
  return isSensorLog(path) && (volume.stat(path)?.size ?? -1) >= size;
}

async function receive(core: CardCore, reply: RelayReply, partPath: string): Promise<void> {
  const { volume } = core.storage;
  const path = decodeURIComponent(reply.headers["x-path"] ?? "");
  const size = Number(reply.headers["x-size"]);
  requireRestorable(path);
  if (volume.stat(STAGED_FOLDER + path) || hasLongerLog(volume, path, size)) return;
  const wasResumed = volume.stat(partPath) !== undefined;
  await appendBody(volume, reply, partPath);
  // The hash is of what the card gives back, which checks the card too.
  const isWhole = volume.stat(partPath)?.size === size;
  if (isWhole && (await finish(core.timers, hashFile(core, partPath, size))) === reply.headers["x-sha256"]) {
    moveIfFree(volume, partPath, STAGED_FOLDER + path);
    return;
  }
  removeIfPresent(volume, partPath);
  // A power cut can leave rubbish in the first part, so only a fresh download condemns the file.
  throw new HttpError(wasResumed ? 503 : 422, `${path} does not match its hash.`);
}

/** Stages the file at `position.next`, going on from any part of it that is there, and moves the position on. */
export async function fetchNext(core: CardCore & Pick<Core, "link">, position: Position): Promise<void> {
  const partPath = `${RESTORE_FOLDER}/${position.next}.part`;
  const query = `from=${core.storage.volume.stat(partPath)?.size ?? 0}&only=${encodeURIComponent(position.path)}`;
  const reply = await get(core.link, `snapshots/${position.date}/${position.next}?${query}`);
  try {
    position.total = Number(reply.headers["x-total"]);
    await receive(core, reply, partPath);
    position.next++;
  } finally {
    reply.close();
  }
}
