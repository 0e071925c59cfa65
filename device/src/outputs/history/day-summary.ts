import { isPlausible, type Measure } from "../../../common/plausible.ts";
import { isBlank, splitCells } from "../../base/card-format/cells.ts";
import { roundTo } from "../../base/numbers.ts";
import { readLines } from "../../base/storage/lines.ts";
import { normalizeStamp, stampToUnixMs } from "../../base/time/calendar.ts";
import type { ReadableVolume } from "../../board.ts";
import { LOG_HEADER, MAX_ROW_BYTES } from "./sensor-log.ts";

export const HOURLY_HEADER = "timestamp,temperature_c,humidity_percent,pressure_hpa,co2_ppm,voc_ppb,requests";

const COLUMNS: readonly Measure[] = Object.freeze([
  "temperature_c",
  "humidity_percent",
  "pressure_hpa",
  "co2_ppm",
  "voc_ppb",
  "requests_interval",
]);
const CO2 = 3;
const VOC = 4;
const REQUESTS = 5;

/** A day has up to 25 hours, and more stamps than that if the owner changes the time zone. */
const MAX_HOURS = 32;
const ROWS_A_TURN = 16;

/** A day's sums by hour. An hour is its stamp with the offset, so the night that repeats one has both. */
class HourTable {
  readonly #hours: string[] = [];
  readonly #sums = new Float32Array(MAX_HOURS * COLUMNS.length);
  readonly #counts = new Uint16Array(MAX_HOURS * COLUMNS.length);
  #width = 0;
  #stampColumn = 0;
  #columns: number[] = [];

  constructor() {
    this.#takeHeader(LOG_HEADER.split(","));
  }

  /** Returns what is wrong with the row, if anything. One bad cell does not cost the others. */
  add(cells: readonly string[]): string | undefined {
    const stamp = normalizeStamp(cells[this.#stampColumn] ?? "");
    if (!stamp) return this.#takeHeader(cells) ? undefined : "it has no valid timestamp";
    // HelloESP 1.3 adds a column, also under a header that it wrote before.
    const isWhole = cells.length >= this.#width - 1 && cells.length <= this.#width + 1;
    if (!isWhole || cells.length <= Math.max(...this.#columns)) return `it has ${cells.length} columns`;
    const first = this.#indexOf(`${stamp.slice(0, 13)}:00:00${stamp.slice(19)}`) * COLUMNS.length;
    if (first < 0) return "its time is not in this day";

    let problem: string | undefined;
    // HelloESP logs zeros until the gas sensor has warmed up.
    const hasGas = cells[this.#columns[CO2] ?? -1] !== "0";
    COLUMNS.forEach((name, index) => {
      const text = cells[this.#columns[index] ?? -1];
      if (!text || (!hasGas && (index === CO2 || index === VOC))) return;
      const value = Number(text);
      if (isPlausible(name, value) && (index < CO2 || Number.isInteger(value)))
        this.#addValue(first + index, value);
      else problem = `${name} is ${text}`;
    });
    return problem;
  }

  toCsv(): string {
    const inOrder = [...this.#hours].sort((a, b) => stampToUnixMs(a) - stampToUnixMs(b));
    let csv = "";
    for (const hour of inOrder) {
      const first = this.#hours.indexOf(hour) * COLUMNS.length;
      csv += `${hour},${COLUMNS.map((_, index) => this.#cell(first, index)).join(",")}\n`;
    }
    return csv;
  }

  #takeHeader(cells: readonly string[]): boolean {
    const header = cells.map((cell) => cell.toLowerCase());
    const columns = COLUMNS.map((name) => header.indexOf(name));
    if (!header.includes("timestamp") || columns.includes(-1)) return false;
    this.#width = header.length;
    this.#stampColumn = header.indexOf("timestamp");
    this.#columns = columns;
    return true;
  }

  #indexOf(hour: string): number {
    const index = this.#hours.lastIndexOf(hour);
    if (index >= 0 || this.#hours.length === MAX_HOURS || Number.isNaN(stampToUnixMs(hour))) return index;
    return this.#hours.push(hour) - 1;
  }

  #addValue(place: number, value: number): void {
    this.#sums[place] = (this.#sums[place] ?? 0) + value;
    this.#counts[place] = (this.#counts[place] ?? 0) + 1;
  }

  #cell(first: number, index: number): number | "" {
    const sum = this.#sums[first + index] ?? 0;
    const count = this.#counts[first + index];
    if (!count) return "";
    return index === REQUESTS ? sum : roundTo(sum / count, index < CO2 ? 2 : 0);
  }
}

/** Returns a day's log as hourly means, with requests summed, oldest first. It yields only to give way. */
export function* summarizeDay(
  volume: ReadableVolume,
  path: string,
  onBadRow?: (lineNumber: number, problem: string) => void,
): Generator<"", string> {
  const table = new HourTable();
  let lineNumber = 0;
  for (const line of readLines(volume, path, MAX_ROW_BYTES)) {
    lineNumber++;
    const cells = splitCells(line.text);
    const problem = line.tooLong
      ? "it is too long; lines must end in LF or CRLF"
      : isBlank(cells)
        ? undefined
        : table.add(cells);
    if (problem) onBadRow?.(lineNumber, problem);
    if (problem || lineNumber % ROWS_A_TURN === 0) yield "";
  }
  return table.toCsv();
}
