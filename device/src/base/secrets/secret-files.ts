import { isSecretPath } from "#shared/backup-paths";
import { decodeUtf8 } from "#shared/text";
import type { Config } from "../../../common/config/keys.ts";
import { MAX_CONFIG_BYTES } from "../../../common/config/parse-config.ts";
import type { ReadableFile, ReadableVolume } from "../../board.ts";
import type { Core } from "../core.ts";
import { fingerprint } from "../fingerprint.ts";
import { inflate, PIECE_BYTES } from "./inflate.ts";
import { hasSecretText } from "./secret-text.ts";

// The one rule for what may not leave the card. It goes by what a file holds, since a copy can have any name.

type SecretsCore = Pick<Core, "config" | "storage">;

const GZIP_START = 0x08_8b1f;
const ZIP_START = 0x0403_4b50;
const ZIP_END = 0x0605_4b50;
const MAX_ZIP_COMMENT_BYTES = 256;
/** A zip with more would stall the chip, and so is withheld unread. */
const MAX_ZIP_ENTRIES = 2000;
/** How much is unpacked of the entries that are not named like `config.txt`. */
const ZIP_ALLOWANCE_BYTES = 16_384;

function readAt(file: ReadableFile, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (position >= 0 && position < file.size) file.read(bytes, position);
  return bytes;
}

function viewAt(file: ReadableFile, position: number, length: number): DataView {
  return new DataView(readAt(file, position, length).buffer);
}

function* plainPieces(file: ReadableFile, start: number, end: number): Generator<Uint8Array, void> {
  const piece = new Uint8Array(PIECE_BYTES);
  for (let at = start; at < end; at += piece.length)
    yield piece.subarray(0, Math.min(file.read(piece, at), end - at));
}

function searchGzip(config: Config, file: ReadableFile): boolean {
  if (viewAt(file, file.size - 4, 4).getUint32(0, true) > MAX_CONFIG_BYTES) return false;
  const head = readAt(file, 0, PIECE_BYTES);
  const flags = head[3] ?? 0;
  // The optional fields: extra data, a name, a comment and a checksum.
  let start = flags & 4 ? 12 + new DataView(head.buffer).getUint16(10, true) : 10;
  if (flags & 8) start = head.indexOf(0, start) + 1;
  if (flags & 16) start = head.indexOf(0, start) + 1;
  return hasSecretText(config, inflate(file, start + (flags & 2)), true);
}

function searchZip(config: Config, file: ReadableFile): boolean {
  const tail = viewAt(file, Math.max(0, file.size - MAX_ZIP_COMMENT_BYTES), MAX_ZIP_COMMENT_BYTES);
  let end = MAX_ZIP_COMMENT_BYTES - 22;
  while (tail.getUint32(end, true) !== ZIP_END) end--;
  let count = tail.getUint16(end + 10, true);
  if (count > MAX_ZIP_ENTRIES) return true;
  for (let at = tail.getUint32(end + 16, true), allowance = ZIP_ALLOWANCE_BYTES; count > 0; count--) {
    const entry = viewAt(file, at, 46);
    const size = entry.getUint32(24, true);
    const nameBytes = entry.getUint16(28, true);
    const name = `/${decodeUtf8(readAt(file, at + 46, Math.min(nameBytes, 255))).toLowerCase()}`;
    at += 46 + nameBytes + entry.getUint16(30, true) + entry.getUint16(32, true);
    if (size > 0 && name.includes("/data/secrets/")) return true;
    const isLikely = name.includes("config", name.lastIndexOf("/"));
    const isEncrypted = entry.getUint8(8) & 1;
    if (!size || isEncrypted || size > (isLikely ? MAX_CONFIG_BYTES : allowance)) continue;
    allowance -= Math.max(size, 2 * PIECE_BYTES);
    const header = entry.getUint32(42, true);
    const local = viewAt(file, header, 30);
    const start = header + 30 + local.getUint16(26, true) + local.getUint16(28, true);
    const isPacked = entry.getUint8(10) !== 0;
    const pieces = isPacked ? inflate(file, start) : plainPieces(file, start, start + size);
    if (hasSecretText(config, pieces, isPacked)) return true;
  }
  return false;
}

/** Reads a file to see whether it holds a password or a key: as text, gzipped or in a zip. */
export function searchForSecrets({ config, storage }: SecretsCore, path: string): boolean {
  const file = storage.volume.openRead(path);
  let start = 0;
  try {
    start = viewAt(file, 0, 4).getUint32(0, true);
    if (start === ZIP_START) return searchZip(config, file);
    if ((start & 0xff_ffff) === GZIP_START) return searchGzip(config, file);
    return hasSecretText(config, plainPieces(file, 0, file.size), false);
  } catch (error) {
    // What a damaged zip holds is not known, and may be a whole card.
    if (error instanceof RangeError) return start === ZIP_START;
    throw error;
  } finally {
    file.close();
  }
}

/** Whether the file at `path` must stay on the card. A file is read for this once, not at each request. */
export function holdsSecrets(
  core: SecretsCore,
  path: string,
  info = core.storage.volume.stat(path),
): boolean {
  if (!info || info.isDirectory) return false;
  const { verdicts } = core.storage;
  // The lowest bit is the verdict, and the next tells an entry from an empty place.
  const secret = fingerprint(path, Math.imul(info.size, 0x9e37_79b1) ^ info.modified) | 3;
  if (verdicts.includes(secret - 1)) return false;
  if (verdicts.includes(secret)) return true;
  const isSecret =
    isSecretPath(path) ||
    searchForSecrets(core, path) ||
    // A packed page is not searched, but the one beside it is.
    (path.endsWith(".gz") && holdsSecrets(core, path.slice(0, -".gz".length)));
  verdicts.copyWithin(1, 0)[0] = isSecret ? secret : secret - 1;
  return isSecret;
}

/** The card as visitors may see it. Whoever asks `stat` first finds no file that holds secrets. */
export function withoutSecrets(core: SecretsCore): ReadableVolume {
  const { volume } = core.storage;
  return {
    stat(path) {
      const info = volume.stat(path);
      return info && holdsSecrets(core, path, info) ? undefined : info;
    },
    openRead: (path) => volume.openRead(path),
    openDirectory: (path) => volume.openDirectory(path),
  };
}
