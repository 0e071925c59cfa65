import { decodeUtf8 } from "@chipsite/shared/text";
import type { Store } from "../../base/card-format/state-file.ts";
import { CARD_FORMAT } from "../../base/card-format/version.ts";
import { isCardFull, readSmallFile } from "../../base/storage/files.ts";
import { replaceFile } from "../../base/storage/replace.ts";
import type { Volume } from "../../board.ts";
import { datedCandidates } from "./dated-files.ts";
import { summarizeDay } from "./day-summary.ts";
import { DAY_LOGS } from "./sensor-log.ts";

// A summary is a cache of one day's log. Its first line says which state of the log it was made from, so a log
// that is imported, edited or copied in later needs no other step to show in the charts.

const MAX_SUMMARY_BYTES = 4096;

export interface DayLog {
  readonly path: string;
  /** Changes whenever the log does. */
  readonly revision: string;
}

export function findDayLog(volume: Volume, date: string): DayLog | undefined {
  for (const path of datedCandidates(DAY_LOGS, date)) {
    const info = volume.stat(path);
    if (info && !info.isDirectory)
      return { path, revision: `${CARD_FORMAT},${info.size},${info.modified}\n` };
  }
  return undefined;
}

function readSummary(volume: Volume, path: string, revision: string): string | undefined {
  const size = volume.stat(path)?.size;
  const bytes = size && size <= MAX_SUMMARY_BYTES ? readSmallFile(volume, path, size) : undefined;
  const content = bytes ? decodeUtf8(bytes) : "";
  return content.startsWith(revision) && content.endsWith("\n") ? content.slice(revision.length) : undefined;
}

/**
 * Returns a day's hourly rows, and yields only to give way. With `keep`, a summary that had to be made is
 * stored, and the rows that could not be read are logged.
 */
export function* hourlyRows(store: Store, date: string, keep: boolean): Generator<"", string> {
  const { volume } = store.storage;
  const log = findDayLog(volume, date);
  if (!log) return "";
  const path = `/logs/hourly/${date.slice(0, 7)}/${date}.csv`;
  const known = readSummary(volume, path, log.revision);
  if (known !== undefined) return known;
  if (!keep) return yield* summarizeDay(volume, log.path);

  const rows = yield* summarizeDay(volume, log.path, (lineNumber, problem) =>
    store.log.write("import", `${log.path} line ${lineNumber}: ${problem}`),
  );
  try {
    replaceFile(volume, path, log.revision + rows);
  } catch (error) {
    // A full card still has its charts.
    if (!isCardFull(error)) throw error;
  }
  return rows;
}
