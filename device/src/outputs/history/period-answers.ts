import { HttpError } from "../../../common/errors.ts";
import { isPeriodLabel, PERIOD_KINDS, type PeriodKind, periodLabel } from "../../base/time/calendar.ts";
import { pad2 } from "../../base/time/local-clock.ts";
import type { Volume } from "../../board.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { labelArray, taggedJson, taggedJsonStream } from "./answers.ts";
import { ARCHIVES, reportArchive } from "./archives.ts";
import { eachLabel } from "./dated-files.ts";
import type { History } from "./history.ts";

type Labels = Readonly<Record<PeriodKind, string>>;

function currentLabels(history: History): Labels {
  const { week, month, year } = history.current();
  return { week: week.label, month: month.label, year: year.label };
}

/** An open period can have an archive too, for HelloESP's share, and a wrong clock can leave some ahead. */
function isClosed(kind: PeriodKind, label: string, current: Labels): boolean {
  return isPeriodLabel(kind, label) && (!current[kind] || label < current[kind]);
}

function* indexJson(volume: Volume, current: Labels): Generator<string, void> {
  yield "{";
  for (const kind of PERIOD_KINDS) {
    yield `"${kind}ly":`;
    yield* labelArray(eachLabel(volume, ARCHIVES), (label) => isClosed(kind, label, current));
    yield ",";
  }
  yield `"current":${JSON.stringify(current)}}`;
}

function* labelsIn(kind: PeriodKind, year: string): Generator<string, void> {
  if (kind === "year") yield year;
  else if (kind === "month") for (let month = 1; month <= 12; month++) yield `${year}-${pad2(month)}`;
  else for (let week = 1; week <= 53; week++) yield `${year}-W${pad2(week)}`;
}

function* yearJson({ core, format }: History, year: string, current: Labels): Generator<string, void> {
  for (const kind of PERIOD_KINDS) {
    yield `${kind === "week" ? "{" : "],"}"${kind}ly":[`;
    let separator = "";
    for (const label of labelsIn(kind, year)) {
      if (!isClosed(kind, label, current)) break;
      const report = reportArchive(core, label, format);
      if (report) {
        yield separator + JSON.stringify(report);
        separator = ",";
      }
      yield "";
    }
  }
  yield "]}";
}

/** `/stats/weekly/2026-W17` and its kin. */
export function answerPeriod(history: History, request: Request, kind: PeriodKind): Response {
  const label = request.path.slice(`/stats/${kind}ly/`.length);
  if (!isPeriodLabel(kind, label)) {
    throw new HttpError(400, `Ask for a ${kind} such as ${periodLabel(kind, "2026-04-20")}.`);
  }
  const open = history.current()[kind];
  const report = open.label === label ? open : reportArchive(history.core, label, history.format);
  if (!report) throw new HttpError(404, `There is no archive of that ${kind}.`);
  return taggedJson(report, report === open);
}

/** `/history.json`: the labels of the closed periods and of the open ones. */
export function answerIndex(history: History, request: Request): Promise<Response> {
  const { storage, timers } = history.core;
  const current = currentLabels(history);
  return taggedJsonStream(timers, request, () => indexJson(storage.volume, current), true);
}

/** `/history/2026.json`: a year's closed periods at once, as one request each would pass the rate limit. */
export function answerYear(history: History, request: Request): Promise<Response> {
  const year = /^\/history\/(\d{4})\.json$/.exec(request.path)?.[1];
  if (!year) throw new HttpError(404, "Ask for a year such as /history/2026.json.");
  const current = currentLabels(history);
  const isOpen = year >= current.year || year >= current.week.slice(0, 4);
  return taggedJsonStream(history.core.timers, request, () => yearJson(history, year, current), isOpen);
}
