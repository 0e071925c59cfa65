import { HttpError } from "../../../common/errors.ts";
import { VISITS_ID } from "../../../common/history-api.ts";
import { checkCardFormat } from "../../base/card-format/version.ts";
import { roundTo } from "../../base/numbers.ts";
import { datesOf, isDate, isPeriodLabel } from "../../base/time/calendar.ts";
import type { ReadableVolume } from "../../board.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { streamed } from "../../net/http/responses.ts";
import { CSV_TYPE, cacheControlFor, labelArray, taggedJsonStream, tagPieces } from "./answers.ts";
import { eachLabel } from "./dated-files.ts";
import { type DayLog, findDayLog, SENSOR_LOGS } from "./day-log.ts";
import {
  COUNT,
  DAY_FIGURES,
  type Figures,
  figure,
  hoursOf,
  SUM,
  SUMMARY_FIGURES,
  summarize,
} from "./day-summary.ts";
import type { History } from "./history.ts";
import { stampOf } from "./moment.ts";
import { channelPath, placeOfHours, readFigures, readRevisions } from "./summary-files.ts";

function findSensorLog({ core, format }: History, date: string): DayLog | undefined {
  return findDayLog(core.storage.volume, SENSOR_LOGS, date, format);
}

function* revisionsOf(history: History, month: string): Generator<string, void> {
  for (const [, date] of datesOf(month)) {
    const log = findSensorLog(history, date);
    if (log) yield date + log.revision;
    yield "";
  }
}

/** A log's channels all have the same hours. */
function hourlyRows({ format }: History, table: Figures): string {
  let rows = "";
  for (const hour of hoursOf(table)) {
    rows += stampOf(figure(table, hour));
    format.columns.forEach(({ id, decimals }, index) => {
      const at = index * SUMMARY_FIGURES + hour;
      const [sum, count] = [figure(table, at + SUM), figure(table, at + COUNT)];
      rows += `,${count === 0 ? "" : id === VISITS_ID ? sum : roundTo(sum / count, decimals)}`;
    });
    rows += "\n";
  }
  return rows;
}

function readHours(volume: ReadableVolume, month: string, day: number, ids: readonly string[]): Figures {
  const table = new Float64Array(ids.length * SUMMARY_FIGURES);
  ids.forEach((id, index) => {
    const hours = table.subarray(index * SUMMARY_FIGURES + DAY_FIGURES, (index + 1) * SUMMARY_FIGURES);
    readFigures(volume, channelPath(SENSOR_LOGS, month, id), placeOfHours(day), hours);
  });
  return table;
}

function* hourlyCsv(history: History, month: string): Generator<string, void> {
  const { volume } = history.core.storage;
  const { columns } = history.format;
  const ids = columns.map((column) => column.id);
  const revisions = readRevisions(volume, SENSOR_LOGS, month);
  yield `timestamp,${columns.map((column) => column.hourly).join()}\n`;
  for (const [day, date] of datesOf(month)) {
    const log = findSensorLog(history, date);
    if (log?.revision === revisions[day]) yield hourlyRows(history, readHours(volume, month, day, ids));
    else if (log) yield hourlyRows(history, yield* summarize(volume, log, ids));
    yield "";
  }
}

/** `/logs`: the dates that have a log. */
export function answerDates(history: History, request: Request): Promise<Response> {
  history.requireCard();
  const { storage, timers } = history.core;
  return taggedJsonStream(
    timers,
    request,
    () => labelArray(eachLabel(storage.volume, SENSOR_LOGS), isDate),
    true,
  );
}

/** `/logs/today` and `/logs/2026-04-20`. */
export function answerDay(history: History, request: Request): Response {
  const { storage, time } = history.core;
  const name = request.path.slice("/logs/".length);
  const today = time.today();
  const date = name === "today" ? today : name;
  history.requireCard();
  const log = date && isDate(date) ? findSensorLog(history, date) : undefined;
  const cacheControl = cacheControlFor(!date || !today || date >= today);
  // The date is in the `etag`, since `/logs/today` is another file each day.
  const response =
    log &&
    fileResponse(request, storage.volume, log.path, { type: CSV_TYPE, cacheControl, revision: `-${date}` });
  if (!response)
    throw new HttpError(404, "There is no log for that day. Ask for /logs/today or /logs/YYYY-MM-DD.");
  return response;
}

/** `/logs/hourly/2026-04`. A month without logs is a header without rows. */
export async function answerHourly(history: History, request: Request): Promise<Response> {
  const { core } = history;
  const month = request.path.slice("/logs/hourly/".length);
  if (!isPeriodLabel("month", month)) throw new HttpError(400, "Ask for a month such as 2026-04.");
  history.requireCard();
  checkCardFormat(core.storage.volume);
  const etag = await tagPieces(core.timers, request, revisionsOf(history, month));
  const isOpen = month >= (core.time.today() ?? "").slice(0, 7);
  const response = streamed(CSV_TYPE, hourlyCsv(history, month), cacheControlFor(isOpen));
  response.headers.etag = etag;
  return response;
}
