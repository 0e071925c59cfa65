import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { taggedJson } from "./answers.ts";
import type { History } from "./history.ts";
import { answerDates, answerDay, answerHourly } from "./log-answers.ts";
import { answerIndex, answerPeriod, answerYear } from "./period-answers.ts";

const ROUTES = routeTable<History>([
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
  { method: "GET", path: "/history/*", handle: answerYear },
  { method: "GET", path: "/records.json", handle: (history) => taggedJson(history.records(), true) },
  { method: "GET", path: "/logs", handle: answerDates },
  { method: "GET", path: "/logs/hourly/*", handle: answerHourly },
  { method: "GET", path: "/logs/*", handle: answerDay },
]);

/** Periods, records and logs, under HelloESP's paths. */
export function historyRoutes(history: History): Routes {
  return bindRoutes(ROUTES, history);
}
