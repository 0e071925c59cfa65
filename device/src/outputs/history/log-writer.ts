import { decodeUtf8 } from "#shared/text";
import type { Store } from "../../base/card-format/state-file.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { roundTo } from "../../base/numbers.ts";
import { appendLine } from "../../base/storage/files.ts";
import { readLines } from "../../base/storage/lines.ts";
import type { Volume, WritableFile } from "../../board.ts";
import type { Registry } from "../../things/registry.ts";
import { datedPath, findDated } from "./dated-files.ts";
import { MAX_ROW_BYTES, SENSOR_LOGS, STAMP_COLUMN, THING_LOGS } from "./day-log.ts";
import type { HistoryFormat } from "./format.ts";
import { isInSensorLog, loggedReadings, MAX_LOGGED_CHANNELS } from "./logged-channels.ts";

/** A last row that reaches its last column lacks only its newline, as some editors leave it. */
function isWholeRow(file: WritableFile, start: number): boolean {
  const bytes = new Uint8Array(Math.min(file.size - start, MAX_ROW_BYTES));
  file.read(bytes, start);
  return /^(?:[^,]{0,28},){15}\d/.test(decodeUtf8(bytes));
}

/** False for a file that holds no more than a torn header, which `appendLine` removes. */
function isBegun(volume: Volume, path: string, header: string): boolean {
  if (!volume.stat(path)) return false;
  for (const line of readLines(volume, path, header.length))
    return line.terminated || !header.startsWith(line.text);
  return false;
}

/** Appends to the sensor log of the row's day, which another firmware may have begun. True if the log is new. */
export function appendSensorRow(volume: Volume, header: string, row: string): boolean {
  const date = row.slice(0, 10);
  const found = findDated(volume, SENSOR_LOGS, date);
  const path = found?.endsWith(".csv") ? found : datedPath(SENSOR_LOGS, date);
  appendLine(volume, path, isBegun(volume, path, header) ? row : `${header}\n${row}`, isWholeRow);
  return !found;
}

/**
 * Samples the other logged channels. `mark` is what the call before returned. Unless that shows the same columns
 * in the same file, a header goes first, so things may come, go and change places at any time.
 */
export function appendThingsRow(
  { storage: { volume }, log }: Store,
  registry: Registry,
  format: HistoryFormat,
  stamp: string,
  mark: number,
): number {
  let header = STAMP_COLUMN;
  let row = stamp;
  let leftOut = "";
  const noteLeftOut = (id: string): void => {
    leftOut ||= id;
  };
  for (const { id, value, channel, isSettling } of loggedReadings(registry, format, noteLeftOut)) {
    if (isInSensorLog(format, id)) continue;
    header += `,${id}`;
    row += `,${isSettling || !Number.isFinite(value) ? "" : roundTo(Number(value), channel.decimals + 1)}`;
  }
  if (header === STAMP_COLUMN) return 0;
  const path = datedPath(THING_LOGS, stamp.slice(0, 10));
  const readMark = (): number => fingerprint(`${path}${header}${leftOut}${volume.stat(path)?.size}`);
  const isKnown = readMark() === mark;
  if (leftOut && !isKnown)
    log.write(
      "history",
      `${leftOut} is not logged: the limit is ${MAX_LOGGED_CHANNELS} plainly named channels`,
    );
  appendLine(volume, path, isKnown ? row : `${header}\n${row}`);
  return readMark();
}
