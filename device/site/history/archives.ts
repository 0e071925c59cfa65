import type { LoggedChannel, Series } from "../../common/history-api.ts";
import { Values } from "../common/chart/values.ts";
import { type Child, element } from "../common/dom.ts";
import { ABSENT, formatDate, formatNumber } from "../common/format.ts";
import type { Scale } from "../common/units.ts";
import { archived, type Period, type Spread } from "./periods.ts";

const DAY_MS = 86_400_000;

/** The date on which an ISO week starts. Week 1 is the one with 4 January. */
function mondayOf(year: number, week: number): string {
  const fourth = new Date(Date.UTC(year, 0, 4));
  const daysAfterFourth = 7 * (week - 1) - ((fourth.getUTCDay() + 6) % 7);
  return new Date(fourth.getTime() + daysAfterFourth * DAY_MS).toISOString().slice(0, 10);
}

function heading({ label, isOpen }: Period): HTMLElement {
  const [year = "", part] = label.split("-");
  const week = part?.startsWith("W") ? Number(part.slice(1)) : undefined;
  const month = part && formatDate(`${label}-01`, { month: "long", year: "numeric" });
  const start = week ? formatDate(mondayOf(Number(year), week), { day: "numeric", month: "short" }) : "";
  const note = isOpen ? "so far" : start;
  return element(
    "th",
    { scope: "row" },
    week ? `Week ${week}` : month || year,
    note && element("small", {}, ` ${note}`),
  );
}

/** Low and high at the ends of a bar whose place shows them against the other rows, with a dot at the mean. */
function bar(spread: Spread, all: readonly Spread[], values: Values): HTMLElement {
  const lowest = Math.min(...all.map(({ min }) => min));
  const width = Math.max(...all.map(({ max }) => max)) - lowest || 1;
  const mean = `mean ${values.number(spread.avg)}`;
  const span = element("span", { class: "span", role: "img", "aria-label": mean, title: mean });
  for (const end of ["min", "avg", "max"] as const)
    span.style.setProperty(`--${end}`, `${(100 * (spread[end] - lowest)) / width}%`);
  const [low, high] = [spread.min, spread.max].map((end) => element("span", {}, values.number(end)));
  return element("span", { class: "temperature" }, low, span, high);
}

function spreadOf(channel: LoggedChannel | Series, period: Period): Spread | undefined {
  const point = "points" in channel && channel.points.find(([time]) => time === period.label);
  return point ? { avg: point[1], min: point[2], max: point[3] } : archived(period, channel.id);
}

/** A channel's title and a cell for each period, unless no period has a reading of it. */
function column(channel: LoggedChannel, periods: readonly Period[], scale: Scale) {
  const values = new Values(channel, scale);
  const spreads = periods.map((period) => spreadOf(channel, period));
  const known = spreads.flatMap((spread) => spread ?? []);
  const cells = spreads.map((spread): Child[] => {
    if (!spread) return [ABSENT];
    if (channel.unit === "°C") return [bar(spread, known, values)];
    const range = ` ${values.number(spread.min)}–${values.number(spread.max)}`;
    return [values.number(spread.avg), !channel.flag && element("small", {}, range)];
  });
  return known.length > 0 ? { title: [channel.name, values.unit].filter(Boolean).join(", "), cells } : [];
}

/** One row a period. A channel that the archives lack must come with its points. It scrolls sideways on a phone. */
export function archiveTable(
  periods: readonly Period[],
  channels: readonly LoggedChannel[],
  scale: Scale,
): HTMLElement {
  const columns = channels.flatMap((channel) => column(channel, periods, scale));
  const rows = periods.map((period, index) =>
    element(
      "tr",
      {},
      heading(period),
      element("td", {}, formatNumber(period.visitors)),
      element("td", {}, formatNumber(period.guestbook)),
      ...columns.map(({ cells }) => element("td", {}, ...(cells[index] ?? []))),
    ),
  );
  const titles = ["Period", "Visits", "Notes", ...columns.map(({ title }) => title)];
  const head = element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)));
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
  return element("div", { class: "scroller", tabindex: "0", role: "group", "aria-label": "Archives" }, table);
}
