import type { LoggedChannel, Records, Series } from "../../common/history-api.ts";
import { historyUrl, RANGES } from "../common/chart/ranges.ts";
import { Values } from "../common/chart/values.ts";
import { element } from "../common/dom.ts";
import type { FetchOnce } from "../common/fetch-once.ts";
import type { Scale } from "../common/units.ts";
import type { PeriodKind } from "./periods.ts";

/** A channel's days in one year, or in the last 365 if that year is under way, and its records. */
export async function yearOfReadings(
  files: FetchOnce,
  channel: LoggedChannel,
  closedYear: string | undefined,
  scale: Scale,
): Promise<HTMLElement[]> {
  const end = closedYear && `${closedYear}-12-31`;
  const [{ chart }, series, records] = await Promise.all([
    import("../common/chart/chart.ts"),
    files.json<Series>(historyUrl(channel.id, end ? `from=${closedYear}-01-01&to=${end}` : "range=year")),
    files.json<Records>(`/api/things/${encodeURIComponent(channel.id)}/records`),
  ]);
  return [
    chart(series, RANGES.year, scale, end),
    element("p", { class: "muted" }, new Values(channel, scale).records(records)),
  ];
}

/** A channel's weeks or months in one year, or its years. */
export function loadPeriods(files: FetchOnce, id: string, kind: PeriodKind, year: string): Promise<Series> {
  const range = kind === "year" ? "range=10y" : `from=${year}-01-01&to=${year}-12-31`;
  return files.json(historyUrl(id, `${range}&step=${kind}`));
}
