import { isSecretPath } from "#shared/backup-paths";
import {
  foldCase,
  isConfig,
  isInWww,
  joinPath,
  MAX_DEPTH,
  reachablePath,
} from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { holdsSecrets } from "../../../base/secrets/secret-files.ts";
import { listNames, parentOf } from "../../../base/storage/files.ts";
import { Pacer } from "../../../base/work.ts";
import type { FileInfo, Volume } from "../../../board.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { text } from "../../../net/http/responses.ts";
import { Form } from "../form.ts";
import type { CardFiles } from "./card-files.ts";
import { changeCase, companionOf } from "./swap.ts";
import { TreeWalk } from "./tree-walk.ts";
import { makeRoomFor } from "./upload.ts";

const REMOVALS_PER_TURN = 4;

export function existing(volume: Volume, path: string): FileInfo {
  const info = volume.stat(path);
  if (!info) throw new HttpError(404, `${path} does not exist. It may have been moved or deleted.`);
  return info;
}

/** What holds the settings and the secrets stays where it is. */
function refuseVital(path: string): void {
  if (path === "/" || isConfig(path) || foldCase(path) === "/data") {
    throw new HttpError(403, `${path} cannot be moved or deleted.`);
  }
}

export async function makeFolder(files: CardFiles, request: Request): Promise<Response> {
  const path = reachablePath((await Form.read(request)).get("path"));
  if (isConfig(path) || files.volume.stat(path))
    throw new HttpError(409, `${path} already exists. Choose another name.`);
  makeRoomFor(files.volume, path);
  files.volume.makeDirectory(path);
  return text(200, "OK");
}

/** Removes one thing at or below `path`, and says where to go on. No folder stays open between two steps. */
function removeStep(files: CardFiles, path: string): string {
  const [child] = listNames(files.volume, path);
  if (child !== undefined) return joinPath(path, child);
  files.retire(path);
  files.volume.remove(path);
  return parentOf(path);
}

export async function remove(files: CardFiles, request: Request): Promise<Response> {
  const path = reachablePath((await Form.read(request)).get("path"));
  refuseVital(path);
  const companion = existing(files.volume, path).isDirectory ? undefined : companionOf(files.volume, path);
  try {
    if (companion) removeStep(files, companion);
    for (let next = path, steps = 1; next !== parentOf(path); steps++) {
      next = removeStep(files, next);
      if (steps % REMOVALS_PER_TURN === 0) await files.core.timers.pause(0);
    }
  } finally {
    files.announce(path);
  }
  return text(200, "OK");
}

/** Whether the card may take both paths for one. */
function isSameName(from: string, to: string): boolean {
  return from !== to && foldCase(from) === foldCase(to);
}

function checkMove({ core, volume }: CardFiles, from: string, to: string): void {
  refuseVital(from);
  refuseVital(to);
  const info = existing(volume, from);
  if (isSecretPath(from) || holdsSecrets(core, from, info))
    throw new HttpError(403, `${from} may hold secrets, so it stays put.`);
  if (foldCase(to).startsWith(`${foldCase(from)}/`))
    throw new HttpError(400, "A folder cannot move into itself.");
  if (isSameName(from, to)) return;
  // A `.gz` without its page is that page's only copy.
  const taken = volume.stat(to) ? to : !info.isDirectory && companionOf(volume, to);
  if (taken && (taken === to || foldCase(taken) !== foldCase(from)))
    throw new HttpError(409, `${taken} already exists. Choose another name.`);
}

/** The secrets of things are known by their path, so moving a folder of an older card could uncover them. */
async function refuseUncovering(files: CardFiles, from: string, to: string): Promise<void> {
  const pacer = new Pacer(files.core.timers);
  const walk = new TreeWalk(files.volume, from);
  try {
    for (let path = walk.next(); path !== undefined; path = walk.next()) {
      const isDirectory = files.volume.stat(path)?.isDirectory;
      if (isSecretPath(path) && !isSecretPath(to + path.slice(from.length))) {
        throw new HttpError(403, `${path} may hold secrets, so its folder cannot move there.`);
      }
      if (isDirectory && walk.depth < MAX_DEPTH) walk.enter(path);
      if (pacer.isTurnOver()) await files.core.timers.pause(0);
    }
  } finally {
    walk.close();
  }
}

export async function rename(files: CardFiles, request: Request): Promise<Response> {
  const form = await Form.read(request);
  const from = reachablePath(form.get("path"));
  const to = reachablePath(form.get("to"));
  checkMove(files, from, to);
  const isFile = !existing(files.volume, from).isDirectory;
  if (isFile && isInWww(to) && !isSameName(from, to)) {
    // Its own time may be that of a file which was at `to` before.
    files.touch(from);
    await files.restamp(from, to);
  } else if (!isFile) await refuseUncovering(files, from, to);
  checkMove(files, from, to);
  const { volume } = files;
  files.retire(from);
  if (volume.stat(to)) changeCase(volume, from, to);
  else {
    makeRoomFor(volume, to);
    const companion = isFile && companionOf(volume, from);
    if (companion) removeStep(files, companion);
    volume.rename(from, to);
  }
  files.announce(from);
  files.announce(to);
  return text(200, "OK");
}
