import { toHex } from "#shared/text";
import {
  CONFIG_PATH,
  isConfig,
  isInWww,
  isOffLimits,
  joinPath,
  nameOf,
  pathProblem,
  reachablePath,
} from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { holdsSecrets } from "../../../base/secrets/secret-files.ts";
import { listNames } from "../../../base/storage/files.ts";
import type { FileInfo } from "../../../board.ts";
import { parameter } from "../../../net/http/input.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { JSON_TYPE, streamed } from "../../../net/http/responses.ts";
import { redactedConfig } from "../settings/redact.ts";
import type { CardFiles } from "./card-files.ts";
import { existing } from "./changes.ts";
import { TreeWalk } from "./tree-walk.ts";

const HASH_BUFFER_BYTES = 1024;

type Pieces = Generator<string, void>;

/** Ends an entry's JSON with the file's hash. The spaces keep a client from giving up on a large file. */
function* hashPieces(files: CardFiles, path: string): Pieces {
  const hash = files.core.board.crypto.createHash("sha256");
  const buffer = new Uint8Array(HASH_BUFFER_BYTES);
  const file = files.volume.openRead(path);
  try {
    for (let reads = 0, count = buffer.length; count === buffer.length; reads++) {
      count = file.read(buffer, reads * buffer.length);
      hash.update(buffer.subarray(0, count));
      if (reads % 256 === 255) yield " ";
      if (reads % 4 === 3) yield "";
    }
  } finally {
    file.close();
  }
  yield `,"sha256":"${toHex(hash.digest())}"`;
}

function unclosed(entry: object): string {
  return JSON.stringify(entry).slice(0, -1);
}

function describe(files: CardFiles, path: string, info: FileInfo): object {
  const { size, isDirectory, modified } = info;
  const entry = { name: nameOf(path), size, dir: isDirectory, modified: Math.floor(modified) };
  if (isDirectory) return entry;
  if (holdsSecrets(files.core, path, info)) return { ...entry, secret: true };
  const gz = /\.gz$/i.test(path);
  return { ...entry, gz, paired: files.volume.stat(gz ? path.slice(0, -3) : `${path}.gz`) !== undefined };
}

function* folderPieces(files: CardFiles, folder: string, withHashes: boolean): Pieces {
  let separator = "";
  yield "[";
  for (const name of listNames(files.volume, folder)) {
    const path = joinPath(folder, name);
    const info = isOffLimits(path) ? undefined : files.volume.stat(path);
    if (!info) continue;
    yield separator + unclosed(describe(files, path, info));
    if (withHashes && !info.isDirectory && !holdsSecrets(files.core, path, info))
      yield* hashPieces(files, path);
    yield "}";
    yield "";
    separator = ",";
  }
  yield "]";
}

/** What computers leave on a card, what a save leaves behind, and a restore's own folders. */
function isClutter(path: string): boolean {
  if (isInWww(path)) return false;
  return /^\/(\.|System Volume Information$|\$RECYCLE\.BIN$|before-restore[-\d]*\.bak$)|^\/data\/.*\.(tmp|bak|damaged)$/i.test(
    path,
  );
}

function* treePieces(files: CardFiles, root: string, withHashes: boolean): Pieces {
  const isWholeCard = root === "/";
  const walk = new TreeWalk(files.volume, root);
  try {
    let separator = isWholeCard ? "," : "";
    yield "[";
    if (isWholeCard)
      yield JSON.stringify({ path: CONFIG_PATH, size: redactedConfig(files.core.board).length });
    for (let path = walk.next(); path !== undefined; path = walk.next()) {
      yield "";
      const info =
        isOffLimits(path) || isClutter(path) || isConfig(path) ? undefined : files.volume.stat(path);
      if (!info) continue;
      const skipped =
        pathProblem(path) ??
        (holdsSecrets(files.core, path, info) ? "It holds a password or a key." : undefined);
      if (info.isDirectory && !skipped) {
        walk.enter(path);
        continue;
      }
      yield separator + unclosed({ path, size: info.size, modified: Math.floor(info.modified), skipped });
      if (withHashes && !skipped) yield* hashPieces(files, path);
      yield "}";
      separator = ",";
    }
    yield "]";
  } finally {
    walk.close();
  }
}

function list(files: CardFiles, { query }: Request, pieces: typeof folderPieces): Response {
  const folder = reachablePath(parameter(query, "path") || "/");
  if (!existing(files.volume, folder).isDirectory) throw new HttpError(400, `${folder} is not a folder.`);
  return streamed(JSON_TYPE, pieces(files, folder, parameter(query, "sha256") === "1"));
}

/** One folder's entries. */
export function listFolder(files: CardFiles, request: Request): Response {
  return list(files, request, folderPieces);
}

/** Every file below a folder, without clutter. One that cannot be sent has the reason as `skipped`. */
export function listTree(files: CardFiles, request: Request): Response {
  files.core.lifecycle.flush();
  return list(files, request, treePieces);
}
