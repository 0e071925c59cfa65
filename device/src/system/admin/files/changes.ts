import {
  foldCase,
  isConfig,
  isConfigOrCopy,
  isInWww,
  isOffLimits,
  joinPath,
  MAX_DEPTH,
  reachablePath,
} from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { listNames, parentOf } from "../../../base/storage/files.ts";
import { Pacer } from "../../../base/work.ts";
import type { FileInfo, Volume } from "../../../board.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { text } from "../../../net/http/responses.ts";
import { Form } from "../form.ts";
import type { CardFiles } from "./card-files.ts";
import { companionOf } from "./swap.ts";
import { TreeWalk } from "./tree-walk.ts";
import { makeRoomFor } from "./upload.ts";

const REMOVALS_PER_TURN = 4;

export function existing(volume: Volume, path: string): FileInfo {
  const info = volume.stat(path);
  if (!info) throw new HttpError(404, `${path} does not exist.`);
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
  if (isConfig(path) || files.volume.stat(path)) throw new HttpError(409, `${path} already exists.`);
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

function checkMove(volume: Volume, from: string, to: string): void {
  refuseVital(from);
  refuseVital(to);
  const { isDirectory } = existing(volume, from);
  if (!isDirectory && isConfigOrCopy(from))
    throw new HttpError(403, `${from} may hold secrets, so it stays put.`);
  if (foldCase(to).startsWith(`${foldCase(from)}/`))
    throw new HttpError(400, "A folder cannot move into itself.");
  if (volume.stat(to)) throw new HttpError(409, `${to} already exists.`);
}

/** A secret is known by its path, so moving its folder could publish it, as with a copy of an older card. */
async function refuseUncovering(files: CardFiles, from: string, to: string): Promise<void> {
  const pacer = new Pacer(files.core.timers);
  const walk = new TreeWalk(files.volume, from);
  try {
    for (let path = walk.next(); path !== undefined; path = walk.next()) {
      const isDirectory = files.volume.stat(path)?.isDirectory;
      const isSecret = isDirectory ? isOffLimits : isConfigOrCopy;
      if (isSecret(path) && !isSecret(to + path.slice(from.length))) {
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
  checkMove(files.volume, from, to);
  const isFile = !existing(files.volume, from).isDirectory;
  if (isFile && isInWww(to)) {
    // Its own time may be that of a file which was at `to` before.
    files.touch(from);
    await files.restamp(from, to);
  } else if (!isFile && !isInWww(`${from}/`)) await refuseUncovering(files, from, to);
  checkMove(files.volume, from, to);
  const { volume } = files;
  makeRoomFor(volume, to);
  for (const path of isFile ? [from, to] : []) {
    const companion = companionOf(volume, path);
    if (companion && foldCase(companion) !== foldCase(from)) removeStep(files, companion);
  }
  files.retire(from);
  volume.rename(from, to);
  files.announce(from);
  files.announce(to);
  return text(200, "OK");
}
