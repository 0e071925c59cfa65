import { decodeUtf8 } from "@chipsite/shared/text";
import { altitudeFeet, heatIndexC, toFahrenheit } from "../../../common/air.ts";
import type { Core } from "../../base/core.ts";
import { appendLine } from "../../base/storage/files.ts";
import { readLines } from "../../base/storage/lines.ts";
import type { Volume, WritableFile } from "../../board.ts";
import type { Readings } from "../../things/readings.ts";
import { type DatedFolder, datedPath, findDated } from "./dated-files.ts";

export const DAY_LOGS: DatedFolder = Object.freeze({
  root: "/logs",
  endings: Object.freeze([".csv", ".csv.bak", ".csv.tmp"]),
});

export const LOG_HEADER =
  "timestamp,cpu_temp_c,cpu_temp_f,memory_percent,temperature_c,temperature_f,humidity_percent,pressure_hpa," +
  "altitude_ft,co2_ppm,voc_ppb,heat_index_c,heat_index_f,rssi,sd_free_mb,requests_interval";

export const MAX_ROW_BYTES = 512;
const MEBIBYTE = 1_048_576;

function cell(value: number | null | undefined, decimals = 2): string {
  return value?.toFixed(decimals) ?? "";
}

function inBothScales(celsius: number | null): string {
  return celsius === null ? "," : `${cell(celsius)},${cell(toFahrenheit(celsius))}`;
}

function formatRow(core: Pick<Core, "board" | "storage">, readings: Readings): string {
  const { temperatureC, humidityPercent, pressureHpa } = readings;
  const health = core.board.system.health();
  return [
    inBothScales(health.chipTemperatureC),
    cell(100 - (100 * health.freeHeapBytes) / health.totalHeapBytes),
    inBothScales(temperatureC),
    cell(humidityPercent),
    cell(pressureHpa),
    cell(pressureHpa === null ? null : altitudeFeet(pressureHpa)),
    cell(readings.co2Ppm, 0),
    cell(readings.vocPpb, 0),
    inBothScales(
      temperatureC === null || humidityPercent === null ? null : heatIndexC(temperatureC, humidityPercent),
    ),
    cell(core.board.wifi.status()?.rssi, 0),
    cell(core.storage.volume.space().freeBytes / MEBIBYTE),
  ].join(",");
}

/** A last row that reaches its last column lacks only its newline, as some editors leave it. */
function isWholeRow(file: WritableFile, start: number): boolean {
  const bytes = new Uint8Array(Math.min(file.size - start, MAX_ROW_BYTES));
  file.read(bytes, start);
  return /^(?:[^,]{0,28},){15}\d/.test(decodeUtf8(bytes));
}

/** False for a file that holds no more than a torn header, which `appendLine` removes. */
function isBegun(volume: Volume, path: string): boolean {
  if (!volume.stat(path)) return false;
  for (const line of readLines(volume, path, MAX_ROW_BYTES)) {
    return line.terminated || !LOG_HEADER.startsWith(line.text);
  }
  return false;
}

/** Appends to the log of the day in `stamp`, which may be one that HelloESP began. True if the log is new. */
export function appendRow(
  core: Pick<Core, "board" | "storage">,
  stamp: string,
  readings: Readings,
  requests: number,
): boolean {
  const { volume } = core.storage;
  const date = stamp.slice(0, 10);
  const found = findDated(volume, DAY_LOGS, date);
  const path = found?.endsWith(".csv") ? found : datedPath(DAY_LOGS, date);
  const row = `${stamp},${formatRow(core, readings)},${requests}`;
  appendLine(volume, path, isBegun(volume, path) ? row : `${LOG_HEADER}\n${row}`, isWholeRow);
  return !found;
}
