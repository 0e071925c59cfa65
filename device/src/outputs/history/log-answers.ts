import { HttpError } from "../../../common/errors.ts";
import { VISITS_ID } from "../../../common/history-api.ts";
import { checkCardFormat } from "../../base/card-format/version.ts";
import { roundTo } from "../../base/numbers.ts";
import { datesOf, isDate, isPeriodLabel } from "../../base/time/calendar.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { streamed } from "../../net/http/responses.ts";
import { CSV_TYPE, cacheControlFor, labelArray, taggedJsonStream, tagPieces } from "./answers.ts";
import { ChannelReader } from "./channel-reader.ts";
import { eachLabel } from "./dated-files.ts";
import { type DayLog, findDayLog, SENSOR_LOGS } from "./day-log.ts";
import { COUNT, figure, hoursOf, SUM } from "./day-summary.ts";
import type { History } from "./history.ts";
import { stampOf } from "./moment.ts";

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

/** A log's channels all have the same hours. They are read one by one, so that a reader holds little. */
function* hourlyCsv(history: History, month: string): Generator<string, void> {
  const { columns } = history.format;
  yield `timestamp,${columns.map((column) => column.hourly).join()}\n`;
  for (const [, date] of datesOf(month)) {
    const log = findSensorLog(history, date);
    const rows: string[] = [];
    for (const { id, decimals } of columns) {
      const summary = log && (yield* new ChannelReader(history.summaries, id).read(date, true, log));
      if (!summary) continue;
      for (const [index, at] of hoursOf(summary).entries()) {
        const [sum, count] = [figure(summary, at + SUM), figure(summary, at + COUNT)];
        const cell = count === 0 ? "" : id === VISITS_ID ? sum : roundTo(sum / count, decimals);
        rows[index] = `${rows[index] ?? stampOf(figure(summary, at))},${cell}`;
      }
    }
    yield rows.length > 0 ? `${rows.join("\n")}\n` : "";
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
