import { isRecord, parseJson } from "#shared/json";
import { decodeUtf8 } from "#shared/text";
import { plainText } from "../../base/card-format/cells.ts";
import type { Fields, Store } from "../../base/card-format/state-file.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { readSmallFile } from "../../base/storage/files.ts";
import type { ReadableVolume } from "../../board.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";

/** What an importer works on. */
export interface Destination {
  readonly store: Store;
  readonly visitors: Visitors;
}

/** Several times the longest that HelloESP writes, to leave room for indentation and UTF-16. */
const MAX_ORIGINAL_BYTES = 4096;
const PIECE_BYTES = 256;

/** Logs what could not be imported. Returns false, for an importer to pass on. */
export function reject(store: Store, place: string, problem: string): false {
  store.log.write("import", `${place}: ${problem}`);
  return false;
}

/** Covers the size and the start, and not the time, which copying a card changes. */
export function fingerprintFile(volume: ReadableVolume, path: string): number {
  const file = volume.openRead(path);
  try {
    const piece = new Uint8Array(PIECE_BYTES);
    let hash = fingerprint(String(file.size));
    for (let position = 0; position < Math.min(file.size, MAX_ORIGINAL_BYTES); position += PIECE_BYTES) {
      hash = fingerprint(piece.subarray(0, file.read(piece, position)), hash);
    }
    return hash;
  } finally {
    file.close();
  }
}

/** A short file's bytes, or none when it is too long to be HelloESP's. */
export function readOriginal(volume: ReadableVolume, path: string): Uint8Array {
  const isShort = (volume.stat(path)?.size ?? 0) <= MAX_ORIGINAL_BYTES;
  return (isShort && readSmallFile(volume, path, MAX_ORIGINAL_BYTES)) || new Uint8Array(0);
}

export function readOriginalText(volume: ReadableVolume, path: string): string {
  return plainText(decodeUtf8(readOriginal(volume, path)));
}

/** Arduino prints a float that is no number as a bare word, which would cost the whole file. */
export function readOriginalJson(volume: ReadableVolume, path: string): Fields | undefined {
  const text = readOriginalText(volume, path).replace(/:\s{0,32}-?(?:nan|inf|infinity|ovf)\b/gi, ":null");
  try {
    const value: unknown = parseJson(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
