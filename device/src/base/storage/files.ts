import { encodeUtf8 } from "#shared/text";
import { type ReadableVolume, StorageError, type Volume, type WritableFile } from "../../board.ts";

const LINE_FEED = 10;
const SCAN_BYTES = 128;

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

export function isFile(volume: ReadableVolume, path: string): boolean {
  return volume.stat(path)?.isDirectory === false;
}

export function isCardFull(error: unknown): boolean {
  return error instanceof StorageError && error.fault === "full";
}

export function makeDirectories(volume: Volume, path: string): void {
  if (path === "/" || volume.stat(path)) return;
  makeDirectories(volume, parentOf(path));
  volume.makeDirectory(path);
}

export function removeIfPresent(volume: Volume, path: string): void {
  if (volume.stat(path)) volume.remove(path);
}

/** Yields a folder's names, or none if it is missing. */
export function* listNames(volume: ReadableVolume, path: string): Generator<string, void> {
  if (!volume.stat(path)?.isDirectory) return;
  const directory = volume.openDirectory(path);
  try {
    for (let name = directory.next(); name !== undefined; name = directory.next()) yield name;
  } finally {
    directory.close();
  }
}

/** Reads a whole file, or gives undefined if it is missing. One longer than `maxBytes` is an error. */
export function readSmallFile(
  volume: ReadableVolume,
  path: string,
  maxBytes: number,
): Uint8Array | undefined {
  if (!volume.stat(path)) return undefined;
  const file = volume.openRead(path);
  try {
    if (file.size > maxBytes) throw new RangeError(`${path} is longer than ${maxBytes} bytes`);
    const bytes = new Uint8Array(file.size);
    file.read(bytes, 0);
    return bytes;
  } finally {
    file.close();
  }
}

/** Opens a file for writing, making its folders, and closes it whatever `change` does. */
export function changeFile<Result>(
  volume: Volume,
  path: string,
  change: (file: WritableFile) => Result,
): Result {
  makeDirectories(volume, parentOf(path));
  const file = volume.openWrite(path);
  try {
    return change(file);
  } finally {
    file.close();
  }
}

function endOfLastWholeLine(file: WritableFile): number {
  const window = new Uint8Array(SCAN_BYTES);
  for (let end = file.size; end > 0; end -= SCAN_BYTES) {
    const start = Math.max(0, end - SCAN_BYTES);
    const part = window.subarray(0, end - start);
    file.read(part, start);
    const index = part.lastIndexOf(LINE_FEED);
    if (index >= 0) return start + index + 1;
  }
  return 0;
}

/**
 * Appends a line and returns where it starts. A last line without its newline was torn by a power cut or a
 * full card, and goes, unless `isWhole` says that only the newline is missing.
 */
export function appendLine(
  volume: Volume,
  path: string,
  line: string,
  isWhole?: (file: WritableFile, start: number) => boolean,
): number {
  return changeFile(volume, path, (file) => {
    const tail = endOfLastWholeLine(file);
    if (tail < file.size) {
      if (isWhole?.(file, tail)) file.write(Uint8Array.of(LINE_FEED), file.size);
      else file.truncate(tail);
    }
    const start = file.size;
    file.write(encodeUtf8(`${line}\n`), start);
    return start;
  });
}
