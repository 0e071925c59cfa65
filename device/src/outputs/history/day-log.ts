import { isBlank, splitCells } from "../../base/card-format/cells.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { readLines } from "../../base/storage/lines.ts";
import { normalizeStamp } from "../../base/time/calendar.ts";
import type { ReadableVolume } from "../../board.ts";
import { type DatedFolder, datedCandidates } from "./dated-files.ts";
import type { HistoryFormat, LogColumn } from "./format.ts";
import { addSeconds, momentOf } from "./moment.ts";

/** A CSV a day. Each header line names the columns of the rows below it. */
export interface LogKind extends DatedFolder {
  readonly name: string;
}

/** The built-in readings, in a `HistoryFormat`. Anyone may read it. */
export const SENSOR_LOGS: LogKind = Object.freeze({
  name: "sensors",
  root: "/logs",
  endings: Object.freeze([".csv", ".csv.bak", ".csv.tmp"]),
});

/** All other channels, by id. Some are private, so no route serves this file. */
export const THING_LOGS: LogKind = Object.freeze({
  name: "things",
  root: "/logs",
  endings: Object.freeze([".things.csv"]),
});

export const STAMP_COLUMN = "timestamp";
export const MAX_ROW_BYTES = 1024;
const ROWS_A_TURN = 16;

export interface DayLog {
  readonly path: string;
  /** Changes whenever the log does. Never 0. */
  readonly revision: number;
  /** Only the sensor log has one. */
  readonly format: HistoryFormat | undefined;
}

export type BadRowListener = (lineNumber: number, problem: string) => void;

export function findDayLog(
  volume: ReadableVolume,
  kind: LogKind,
  date: string,
  format: HistoryFormat,
): DayLog | undefined {
  for (const path of datedCandidates(kind, date)) {
    const info = volume.stat(path);
    if (!info || info.isDirectory) continue;
    const revision = fingerprint(`${info.size},${info.modified}`) + 1;
    return { path, revision, format: kind === SENSOR_LOGS ? format : undefined };
  }
  return undefined;
}

/** The ids of the channels that a log has. It yields only to give way. */
export function* listChannels(volume: ReadableVolume, { path, format }: DayLog): Generator<"", string[]> {
  if (format) return format.columns.map((column) => column.id);
  const ids: string[] = [];
  let lineNumber = 0;
  for (const { text } of readLines(volume, path, MAX_ROW_BYTES)) {
    if (text.includes(STAMP_COLUMN))
      for (const id of splitCells(text).slice(1)) if (!ids.includes(id)) ids.push(id);
    if (++lineNumber % ROWS_A_TURN === 0) yield "";
  }
  return ids;
}

/** Picks some channels' values out of a log's rows. */
export class RowReader {
  /** Of the latest row: its time, and a value for each channel, or NaN. */
  moment = 0;
  readonly values: Float64Array;
  readonly #ids: readonly string[];
  readonly #format: HistoryFormat | undefined;
  readonly #columns: readonly (LogColumn | undefined)[];
  /** For each channel its column, and the column that can blank it. */
  readonly #places: Int16Array;
  #hour = "";
  #hourMoment = 0;
  #stampColumn = 0;
  #fewestCells = 0;
  #mostCells = 0;
  problem: string | undefined;
  /** A timestamp. Earlier rows with the same offset are passed over, which costs far less than reading them. */
  skipsBefore = "";

  constructor({ format }: DayLog, ids: readonly string[]) {
    this.values = new Float64Array(ids.length);
    this.#ids = ids;
    this.#format = format;
    this.#columns = ids.map((id) => format?.columns.find((column) => column.id === id));
    this.#places = new Int16Array(2 * ids.length);
    if (format) this.#takeHeader(format.header.split(","));
  }

  /** Whether the line is a row. One bad cell does not cost the others. */
  take(text: string): boolean {
    this.problem = undefined;
    if (text < this.skipsBefore && text.startsWith(this.skipsBefore.slice(19), 19)) return false;
    const cells = splitCells(text);
    this.moment = this.#momentOf(cells[this.#stampColumn] ?? "");
    if (Number.isNaN(this.moment)) {
      if (!isBlank(cells) && !this.#takeHeader(cells)) this.problem = "it has no valid timestamp";
      return false;
    }
    if (cells.length < this.#fewestCells || cells.length > this.#mostCells) {
      this.problem = `it has ${cells.length} columns`;
      return false;
    }
    for (let index = 0; index < this.#ids.length; index++) this.values[index] = this.#valueOf(cells, index);
    return true;
  }

  /** Parsing a time is slow, so a row in the same hour as the one before is reckoned from that. */
  #momentOf(text: string): number {
    const hour = `${text.slice(0, 14)}00:00${text.slice(19)}`;
    if (hour !== this.#hour) {
      const stamp = normalizeStamp(hour);
      this.#hour = hour;
      this.#hourMoment = stamp ? momentOf(stamp) : Number.NaN;
    }
    const minutes = Number.parseInt(text.slice(14, 16), 10);
    const seconds = Number.parseInt(text.slice(17, 19), 10);
    const isSound = minutes >= 0 && minutes < 60 && seconds >= 0 && seconds < 60;
    return isSound ? addSeconds(this.#hourMoment, 60 * minutes + seconds) : Number.NaN;
  }

  #valueOf(cells: readonly string[], index: number): number {
    const text = cells[this.#places[2 * index] ?? -1];
    if (!text || cells[this.#places[2 * index + 1] ?? -1] === "0") return Number.NaN;
    const value = Number(text);
    const column = this.#columns[index];
    if (column ? value >= column.min && value <= column.max : Number.isFinite(value)) return value;
    this.problem = `${column?.name ?? this.#ids[index]} is ${text}`;
    return Number.NaN;
  }

  #takeHeader(cells: readonly string[]): boolean {
    const format = this.#format;
    const header = format ? cells.map((cell) => cell.toLowerCase()) : cells;
    const needed = [STAMP_COLUMN, ...(format?.columns.map((column) => column.name) ?? [])];
    const places = needed.map((name) => header.indexOf(name));
    if (places.includes(-1)) return false;
    this.#stampColumn = places[0] ?? 0;
    // Some sensor logs have one more column than the header that was written before.
    this.#fewestCells = format ? Math.max(header.length - 2, ...places) + 1 : header.length;
    this.#mostCells = header.length + (format ? 1 : 0);
    this.#ids.forEach((id, index) => {
      const column = this.#columns[index];
      this.#places[2 * index] = column ? header.indexOf(column.name) : header.indexOf(id, 1);
      this.#places[2 * index + 1] = column?.blankWith ? header.indexOf(column.blankWith) : -1;
    });
    return true;
  }
}

/** Yields true once `reader` holds the next row, and false to give way. */
export function* eachRow(
  volume: ReadableVolume,
  log: DayLog,
  reader: RowReader,
  onBadRow?: BadRowListener,
): Generator<boolean, void> {
  let lineNumber = 0;
  for (const { text, tooLong, terminated } of readLines(volume, log.path, MAX_ROW_BYTES)) {
    // A power cut may have torn the last number. An editor may have left a sensor log so.
    if (!terminated && !log.format) return;
    lineNumber++;
    if (reader.take(text)) yield true;
    const problem = tooLong ? "it is too long; lines must end in LF or CRLF" : reader.problem;
    if (problem) onBadRow?.(lineNumber, problem);
    if (problem || lineNumber % ROWS_A_TURN === 0) yield false;
  }
}
