import { fingerprint } from "../../base/fingerprint.ts";
import { changeFile } from "../../base/storage/files.ts";
import type { ReadableVolume, Volume } from "../../board.ts";
import type { LogKind } from "./day-log.ts";
import { DAY_FIGURES, type Figures, SUMMARY_FIGURES } from "./day-summary.ts";

// A month has a file for each channel: its 31 days, then each day's hours. So a chart reads no other channel's
// figures, and a year takes one read a month. One more file says from which revision of its log each day was made.

export const MONTH_DAYS = 31;
const PADDING_BYTES = 512;

export function revisionsPath(kind: LogKind, month: string): string {
  return `/logs/hourly/${month}/${kind.name}.bin`;
}

/** The fingerprint keeps ids apart that differ only in case, which FAT ignores. */
export function channelPath(kind: LogKind, month: string, id: string): string {
  const name = id.slice(0, 32).replace(/\W/g, "_");
  return `/logs/hourly/${month}/${kind.name}-${name}-${fingerprint(id).toString(36)}.bin`;
}

/** `day` counts from 0. */
export function placeOfHours(day: number): number {
  return MONTH_DAYS * DAY_FIGURES + day * (SUMMARY_FIGURES - DAY_FIGURES);
}

function bytesOf(figures: Figures): Uint8Array {
  return new Uint8Array(figures.buffer, figures.byteOffset, figures.byteLength);
}

/** What the file lacks stays as it is in `into`. */
export function readFigures(volume: ReadableVolume, path: string, place: number, into: Figures): Figures {
  if (!volume.stat(path)) return into;
  const file = volume.openRead(path);
  try {
    const position = place * into.BYTES_PER_ELEMENT;
    if (position < file.size) file.read(bytesOf(into), position);
  } finally {
    file.close();
  }
  return into;
}

/** For each day, the revision of the log that its summaries were made from, or 0. */
export function readRevisions(volume: ReadableVolume, kind: LogKind, month: string): Figures {
  return readFigures(volume, revisionsPath(kind, month), 0, new Float64Array(MONTH_DAYS));
}

export function writeFigures(volume: Volume, path: string, place: number, figures: Figures): void {
  const position = place * figures.BYTES_PER_ELEMENT;
  changeFile(volume, path, (file) => {
    while (file.size < position)
      file.write(new Uint8Array(Math.min(PADDING_BYTES, position - file.size)), file.size);
    file.write(bytesOf(figures), position);
  });
}
