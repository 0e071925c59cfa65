import { decodeUtf8, encodeUtf8 } from "#shared/text";
import { appendLine, changeFile, listNames } from "../../../base/storage/files.ts";
import { readLines } from "../../../base/storage/lines.ts";
import { pad2 } from "../../../base/time/local-clock.ts";
import type { ReadableVolume, Volume, WritableFile } from "../../../board.ts";
import type { Status } from "../entry.ts";
import { LINE_START, MAX_LINE_BYTES, NO_TEXT, parseLine, type StoredEntry } from "./line.ts";

// A segment is one file of whole threads: a reply goes to its thread's file, however old. No fact spans two
// files, and no line ever moves, so readers and backups need no lock.

export const GUESTBOOK_FOLDER = "/data/guestbook";
/** FAT searches a folder from its start, so folders stay small. */
const SEGMENTS_PER_FOLDER = 100;
const READ_BYTES = 256;
const LINE_FEED = 10;
const SPACE = 32;
const BYTE_ORDER_MARK_BYTES = 3;

function folderPath(folder: number): string {
  return `${GUESTBOOK_FOLDER}/${String(folder).padStart(3, "0")}`;
}

export function segmentPath(segment: number): string {
  return `${folderPath(Math.floor(segment / SEGMENTS_PER_FOLDER))}/${pad2(segment % SEGMENTS_PER_FOLDER)}.jsonl`;
}

function highestNumber(volume: ReadableVolume, folder: string, pattern: RegExp): number {
  let highest = -1;
  for (const name of listNames(volume, folder)) {
    if (pattern.test(name)) highest = Math.max(highest, Number.parseInt(name, 10));
  }
  return highest;
}

/** One more than the highest segment's number. A missing file below it counts as an empty one. */
export function countSegments(volume: ReadableVolume): number {
  const folder = highestNumber(volume, GUESTBOOK_FOLDER, /^\d{3}$/);
  if (folder < 0) return 0;
  return folder * SEGMENTS_PER_FOLDER + highestNumber(volume, folderPath(folder), /^\d\d\.jsonl$/i) + 1;
}

/** From the last line before `end` to the first, so replies come before what they answer. A damaged line is undefined. */
export function* entriesBackward(
  volume: ReadableVolume,
  segment: number,
  end?: number,
): Generator<StoredEntry | undefined, void> {
  if (!volume.stat(segmentPath(segment))) return;
  const file = volume.openRead(segmentPath(segment));
  try {
    const buffer = new Uint8Array(MAX_LINE_BYTES + READ_BYTES);
    // The buffer holds the `to` unparsed bytes that start at `position` in the file.
    let position = end ?? file.size;
    let to = 0;
    for (;;) {
      const newline = to > 0 ? buffer.lastIndexOf(LINE_FEED, to - 1) : -1;
      if (newline < 0 && position > 0) {
        const kept = to > MAX_LINE_BYTES ? 0 : to;
        const count = Math.min(READ_BYTES, position);
        buffer.copyWithin(count, 0, kept);
        position -= count;
        file.read(buffer.subarray(0, count), position);
        to = count + kept;
        continue;
      }
      let start = newline + 1;
      if (buffer[start] === 0xef) start += BYTE_ORDER_MARK_BYTES;
      if (to > start + 1) {
        yield parseLine(decodeUtf8(buffer.subarray(start, to)), segment, position + start, position + to);
      }
      if (newline < 0) return;
      to = newline;
    }
  } finally {
    file.close();
  }
}

/** From the line at `start` to the last. A damaged line is undefined. */
export function* entriesForward(
  volume: ReadableVolume,
  segment: number,
  start: number,
): Generator<StoredEntry | undefined, void> {
  let lineStart = start;
  for (const { text, end, terminated } of readLines(volume, segmentPath(segment), MAX_LINE_BYTES, start)) {
    yield parseLine(text, segment, lineStart, terminated ? end - 1 : end);
    lineStart = end;
  }
}

function lacksOnlyItsNewline(file: WritableFile, start: number): boolean {
  const bytes = new Uint8Array(Math.min(file.size - start, MAX_LINE_BYTES));
  file.read(bytes, start);
  return parseLine(decodeUtf8(bytes), 0, 0, 0) !== undefined;
}

export function appendLines(volume: Volume, segment: number, lines: string): void {
  appendLine(volume, segmentPath(segment), lines, lacksOnlyItsNewline);
}

export function writeStatus(volume: Volume, entry: StoredEntry, status: Status): void {
  const position = entry.start + LINE_START.length;
  changeFile(volume, segmentPath(entry.segment), (file) => file.write(encodeUtf8(String(status)), position));
}

/** Overwrites the text where it lies: a rewritten file would leave it behind in the freed clusters. */
export function wipeText(volume: Volume, { segment, textStart, end }: StoredEntry): void {
  if (textStart === undefined) return;
  const blank = new Uint8Array(end - textStart).fill(SPACE);
  blank.set(encodeUtf8(NO_TEXT).subarray(0, blank.length));
  changeFile(volume, segmentPath(segment), (file) => file.write(blank, textStart));
}
