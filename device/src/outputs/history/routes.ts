import type { Request, Response } from "../../net/http/message.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { taggedJson } from "./answers.ts";
import type { History } from "./history.ts";
import { answerDates, answerDay, answerHourly } from "./log-answers.ts";
import { answerIndex, answerPeriod, answerYear } from "./period-answers.ts";
import { answerChannels, answerRecords, answerSeries, THINGS_PATH } from "./series-answers.ts";
import { SERIES_PARAMETERS } from "./series-query.ts";

/** Whoever has just saved `things.json` must see its effect, not least when a thing has become private. */
function afterThings(answer: (history: History, request: Request) => Response) {
  return (history: History, request: Request) =>
    history.things.file.whenApplied(() => answer(history, request));
}

const DATA_PATH = /^\/(history\/\d{4}\.json|logs\/(today|\d{4}-\d\d-\d\d))$/;

/** The rest of `/history/` and `/logs/` is left to the owner's pages. */
function namesData(_: History, { path }: Request): boolean {
  return DATA_PATH.test(path);
}

const ROUTES = routeTable<History>([
  { method: "GET", path: "/api/history", handle: afterThings(answerChannels) },
  {
    method: "GET",
    path: `${THINGS_PATH}*`,
    ending: "/history",
    query: SERIES_PARAMETERS,
    handle: afterThings(answerSeries),
  },
  { method: "GET", path: `${THINGS_PATH}*`, ending: "/records", handle: afterThings(answerRecords) },
  { method: "GET", path: "/stats/current", handle: (history) => taggedJson(history.current(), true) },
  {
    method: "GET",
    path: "/stats/weekly/*",
    handle: (history, request) => answerPeriod(history, request, "week"),
  },
  {
    method: "GET",
    path: "/stats/monthly/*",
    handle: (history, request) => answerPeriod(history, request, "month"),
  },
  {
    method: "GET",
    path: "/stats/yearly/*",
    handle: (history, request) => answerPeriod(history, request, "year"),
  },
  { method: "GET", path: "/history.json", handle: answerIndex },
  { method: "GET", path: "/history/*", takes: namesData, handle: answerYear },
  { method: "GET", path: "/records.json", handle: (history) => taggedJson(history.records(), true) },
  { method: "GET", path: "/logs", handle: answerDates },
  { method: "GET", path: "/logs/hourly/*", handle: answerHourly },
  { method: "GET", path: "/logs/*", takes: namesData, handle: answerDay },
]);

/** Each channel's history, and the periods, records and logs under HelloESP's paths. It goes before the things'. */
export function historyRoutes(history: History): Routes {
  return bindRoutes(ROUTES, history);
}
