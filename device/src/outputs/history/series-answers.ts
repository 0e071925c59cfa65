import { HttpError } from "../../../common/errors.ts";
import { type LoggedChannel, VISITS_ID } from "../../../common/history-api.ts";
import type { Pieces } from "../../net/http/bodies.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { cacheAtEdge, JSON_TYPE, jsonArray, NO_STORE, streamed } from "../../net/http/responses.ts";
import { CSV_TYPE } from "./answers.ts";
import { ChannelReader } from "./channel-reader.ts";
import type { History } from "./history.ts";
import { describeChannel, isInSensorLog, loggedReadings } from "./logged-channels.ts";
import { recordsText, SERIES_COLUMNS, seriesText } from "./series.ts";
import { parseSeriesQuery } from "./series-query.ts";

export const THINGS_PATH = "/api/things/";

/** Until the next sample, which is announced too. */
const KEPT_SECONDS = 300;

const VISITS: LoggedChannel = Object.freeze({
  id: VISITS_ID,
  name: "Visits",
  unit: "",
  decimals: 0,
  flag: false,
  public: true,
});

/** A private thing gets the answer of one that does not exist. A thing's own id stands for its first channel. */
function findChannel({ things, format }: History, request: Request): LoggedChannel {
  const id = request.path.slice(THINGS_PATH.length, request.path.lastIndexOf("/"));
  if (id === VISITS_ID) return VISITS;
  for (const reading of loggedReadings(things.registry, format)) {
    if (reading.id !== id && reading.thingId !== id) continue;
    if (reading.isPublic || things.isLocal(request)) return describeChannel(reading);
  }
  throw new HttpError(404, 'No such thing is logged. A thing is logged once it has "log": true.');
}

function answer(type: string, pieces: Pieces, isPublic: boolean, mayBeKept: boolean): Response {
  const response = streamed(type, pieces, mayBeKept ? cacheAtEdge(KEPT_SECONDS) : NO_STORE);
  if (isPublic) response.headers["access-control-allow-origin"] = "*";
  return response;
}

/** The edge keeps only what can never become private, since its copies outlive a change that it has missed. */
function answerFor(history: History, channel: LoggedChannel, type: string, pieces: Pieces): Response {
  history.requireCard();
  return answer(type, pieces, channel.public, isInSensorLog(history.format, channel.id));
}

/** `/api/things/ID/history`. */
export function answerSeries(history: History, request: Request): Response {
  const channel = findChannel(history, request);
  const query = parseSeriesQuery(request.query, history.core.time);
  const head = query.isCsv
    ? `${SERIES_COLUMNS.join()}\n`
    : JSON.stringify({
        ...channel,
        now: history.core.time.stamp(),
        columns: SERIES_COLUMNS,
        points: [],
      }).slice(0, -2);
  const reader = new ChannelReader(history.summaries, channel.id);
  const pieces = seriesText(reader, query, channel.decimals, head, query.isCsv ? "" : "]}");
  return answerFor(history, channel, query.isCsv ? CSV_TYPE : JSON_TYPE, pieces);
}

/** `/api/things/ID/records`. */
export function answerRecords(history: History, request: Request): Response {
  const channel = findChannel(history, request);
  return answerFor(
    history,
    channel,
    JSON_TYPE,
    recordsText(new ChannelReader(history.summaries, channel.id)),
  );
}

function* listChannels({ things, format }: History, isLocal: boolean): Generator<LoggedChannel, void> {
  for (const reading of loggedReadings(things.registry, format))
    if (reading.isPublic || isLocal) yield describeChannel(reading);
}

/** `/api/history`: the logged channels. */
export function answerChannels(history: History, request: Request): Response {
  const isLocal = history.things.isLocal(request);
  return answer(JSON_TYPE, jsonArray(listChannels(history, isLocal)), !isLocal, !isLocal);
}
