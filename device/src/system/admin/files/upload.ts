import { isSecretPath } from "#shared/backup-paths";
import { toHex } from "#shared/text";
import {
  checkedPath,
  foldCase,
  isConfig,
  isInWww,
  joinPath,
  reachablePath,
  UPLOADS_FOLDER,
  urlProblem,
} from "../../../../common/card-paths.ts";
import { MAX_CONFIG_BYTES } from "../../../../common/config/parse-config.ts";
import { HttpError } from "../../../../common/errors.ts";
import { RAW_RULES_CURE, RAW_RULES_PATHS } from "../../../../common/site-rules.ts";
import { searchForSecrets } from "../../../base/secrets/secret-files.ts";
import {
  isFile,
  makeDirectories,
  parentOf,
  readSmallFile,
  removeIfPresent,
} from "../../../base/storage/files.ts";
import type { Hash, Volume, WritableFile } from "../../../board.ts";
import { parameter } from "../../../net/http/input.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { json, text } from "../../../net/http/responses.ts";
import { readUpload, type UploadListener } from "../multipart.ts";
import { adoptConfig, previewRestore } from "../settings/adopt-config.ts";
import { type CardFiles, draftPath } from "./card-files.ts";
import { swapIn } from "./swap.ts";

/** FAT32's limit. */
const MAX_UPLOAD_BYTES = 0xffff_ffff;

/** One file on its way to the card. Its parameters come from the query, or from the form. */
class Upload implements UploadListener {
  readonly #volume: Volume;
  readonly #draft: string;
  #path: string | undefined;
  #name: string | undefined;
  #overwrite: string | undefined;
  readonly #sha256: string | undefined;
  readonly #hash: Hash | undefined;
  #file: WritableFile | undefined;
  #size = 0;

  constructor(files: CardFiles, draft: string, query: string) {
    this.#volume = files.volume;
    this.#draft = draft;
    this.#path = parameter(query, "path");
    this.#name = parameter(query, "name");
    this.#overwrite = parameter(query, "overwrite");
    this.#sha256 = parameter(query, "sha256");
    this.#hash = this.#sha256 === undefined ? undefined : files.core.board.crypto.createHash("sha256");
  }

  onField(name: string, value: string): void {
    if (name === "path") this.#path = value;
    else if (name === "overwrite") this.#overwrite = value;
  }

  onFile(name: string | undefined): void {
    this.#name ??= name;
    // Refuse before the bytes come, unless the folder is still to be named.
    if (this.#path !== undefined || name === undefined) this.target();
    makeDirectories(this.#volume, UPLOADS_FOLDER);
    removeIfPresent(this.#volume, this.#draft);
    this.#file = this.#volume.openWrite(this.#draft);
  }

  onData(piece: Uint8Array): void {
    this.#file?.write(piece, this.#size);
    this.#hash?.update(piece);
    this.#size += piece.length;
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    file?.close();
  }

  verify(): void {
    if (this.#hash && toHex(this.#hash.digest()) !== this.#sha256?.toLowerCase()) {
      throw new HttpError(400, "The file does not match its sha256.");
    }
  }

  /** Where the file goes, if it may. */
  target(): string {
    const name = this.#name;
    const isNameless = name === undefined ? this.#path?.endsWith("/") : name === "";
    if (isNameless || name?.includes("/")) throw new HttpError(400, "The file needs a name, without a /.");
    const path = reachablePath(
      name === undefined ? this.#path : joinPath(checkedPath(this.#path || "/"), name),
    );
    const problem = urlProblem(path);
    if (problem) throw new HttpError(400, problem);
    const existing = this.#volume.stat(path);
    if (existing?.isDirectory) throw new HttpError(409, `${path} is a folder.`);
    if (existing && this.#overwrite === "0") throw new HttpError(409, `${path} already exists.`);
    return path;
  }
}

/** Makes the folders above `path`. */
export function makeRoomFor(volume: Volume, path: string): void {
  let folder = parentOf(path);
  while (folder !== "/" && !volume.stat(folder)) folder = parentOf(folder);
  if (isFile(volume, folder)) throw new HttpError(409, `${folder} is a file.`);
  makeDirectories(volume, parentOf(path));
}

function checkLength(volume: Volume, request: Request): void {
  const length = Number(request.header("content-length") ?? 0);
  if (length > MAX_UPLOAD_BYTES) throw new HttpError(413, "A file must be smaller than 4 GiB.");
  if (length > volume.space().freeBytes) throw new HttpError(507, "The card has no room for this file.");
}

function readConfigDraft(volume: Volume, draft: string): Uint8Array {
  if ((volume.stat(draft)?.size ?? 0) > MAX_CONFIG_BYTES) {
    throw new HttpError(413, `config.txt can have at most ${MAX_CONFIG_BYTES} bytes.`);
  }
  return readSmallFile(volume, draft, MAX_CONFIG_BYTES) ?? new Uint8Array(0);
}

function commit(files: CardFiles, draft: string, path: string, query: string): Response {
  const { volume } = files;
  if (isConfig(path)) {
    const offered = readConfigDraft(volume, draft);
    const restore = parameter(query, "restore");
    if (restore === "preview") return json(previewRestore(files.core.board, offered));
    const problems = adoptConfig(files.core.board, offered, restore === "1" ? "restore" : "upload");
    return text(200, ["OK. Restart the chip to apply it.", ...problems].join("\n"));
  }
  if (isInWww(path) && (isSecretPath(path) || searchForSecrets(files.core, draft))) {
    throw new HttpError(400, "It may hold a password or a key, and /www is public. config.txt belongs in /.");
  }
  makeRoomFor(volume, path);
  files.retire(path);
  swapIn(volume, draft, path);
  files.announce(path);
  const isRaw = RAW_RULES_PATHS.includes(foldCase(path));
  return text(200, isRaw ? `OK. ${path} has no effect. ${RAW_RULES_CURE}` : "OK");
}

function discard(files: CardFiles, upload: Upload | undefined, slot: number): void {
  files.freeSlot(slot);
  try {
    upload?.close();
    removeIfPresent(files.volume, draftPath(slot));
  } catch {
    // The card has gone or failed. The draft is removed at the next mount.
  }
}

/** `POST /_upload`. The file takes its name only once all of it is on the card. */
export async function receiveUpload(files: CardFiles, request: Request): Promise<Response> {
  checkLength(files.volume, request);
  const slot = files.takeSlot();
  let upload: Upload | undefined;
  try {
    upload = new Upload(files, draftPath(slot), request.query);
    await readUpload(request, upload);
    upload.close();
    upload.verify();
    if (isInWww(upload.target())) await files.restamp(draftPath(slot), upload.target());
    return commit(files, draftPath(slot), upload.target(), request.query);
  } finally {
    discard(files, upload, slot);
  }
}
