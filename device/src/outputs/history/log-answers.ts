import { HttpError } from "../../../common/errors.ts";
import { checkCardFormat } from "../../base/card-format/version.ts";
import { isDate, isPeriodLabel } from "../../base/time/calendar.ts";
import { pad2 } from "../../base/time/local-clock.ts";
import type { Volume } from "../../board.ts";
import { fileResponse } from "../../net/http/file-response.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { streamed } from "../../net/http/responses.ts";
import { cacheControlFor, labelArray, taggedJsonStream, tagPieces } from "./answers.ts";
import { eachLabel } from "./dated-files.ts";
import { HOURLY_HEADER } from "./day-summary.ts";
import type { History, HistoryCore } from "./history.ts";
import { findDayLog, hourlyRows } from "./hourly.ts";
import { DAY_LOGS } from "./sensor-log.ts";

const CSV_TYPE = "text/csv; charset=utf-8";

function* datesOf(month: string): Generator<string, void> {
  for (let day = 1; day <= 31; day++) {
    const date = `${month}-${pad2(day)}`;
    if (isDate(date)) yield date;
  }
}

function* revisionsOf(volume: Volume, month: string): Generator<string, void> {
  for (const date of datesOf(month)) {
    const log = findDayLog(volume, date);
    if (log) yield date + log.revision;
    yield "";
  }
}

function* hourlyCsv(core: HistoryCore, month: string): Generator<string, void> {
  yield `${HOURLY_HEADER}\n`;
  for (const date of datesOf(month)) {
    // Today's summary would be out of date within five minutes.
    yield yield* hourlyRows(core, date, date !== core.time.today());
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
    () => labelArray(eachLabel(storage.volume, DAY_LOGS), isDate),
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
  const log = date && isDate(date) ? findDayLog(storage.volume, date) : undefined;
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
  const etag = await tagPieces(core.timers, request, revisionsOf(core.storage.volume, month));
  const isOpen = month >= (core.time.today() ?? "").slice(0, 7);
  const response = streamed(CSV_TYPE, hourlyCsv(core, month), cacheControlFor(isOpen));
  response.headers.etag = etag;
  return response;
}
