import type { Series } from "../../common/history-api.ts";
import { Values } from "../common/chart/values.ts";
import { type Child, element } from "../common/dom.ts";
import { ABSENT, formatDate, formatNumber } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";
import type { Period, Spread } from "./periods.ts";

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

function meanAndRange(spread: Spread | undefined): Child[] {
  // HelloESP 1.0 wrote a minimum of 65535 for a period without readings.
  if (!spread || spread.min > spread.max) return [ABSENT];
  return [
    formatNumber(spread.avg),
    element("small", {}, ` ${formatNumber(spread.min)}–${formatNumber(spread.max)}`),
  ];
}

/** Low and high at the ends of a bar whose place shows them against the other rows, with a dot at the mean. */
function temperatureBar(spread: Spread | undefined, all: readonly Spread[], scale: Scale): Child {
  if (!spread) return ABSENT;
  const lowest = Math.min(...all.map(({ min }) => min));
  const width = Math.max(...all.map(({ max }) => max)) - lowest || 1;
  const degrees = (celsius: number): string => formatNumber(inScale(celsius, scale), 1);
  const mean = `mean ${degrees(spread.avg)}`;
  const bar = element("span", { class: "span", role: "img", "aria-label": mean, title: mean });
  for (const end of ["min", "avg", "max"] as const)
    bar.style.setProperty(`--${end}`, `${(100 * (spread[end] - lowest)) / width}%`);
  return element(
    "span",
    { class: "temperature" },
    element("span", {}, degrees(spread.min)),
    bar,
    element("span", {}, degrees(spread.max)),
  );
}

/** Whether the archives themselves have this channel. */
export function hasColumn(id: string): boolean {
  return ["temperature", "humidity", "co2", "voc"].includes(id);
}

function channelCell(series: Series, label: string, scale: Scale): HTMLElement {
  const point = series.points.find(([time]) => time === label);
  if (!point) return element("td", {}, ABSENT);
  const values = new Values(series, scale);
  const range = ` ${values.number(point[2])}–${values.number(point[3])}`;
  return element("td", {}, values.number(point[1]), !series.flag && element("small", {}, range));
}

/** One row a period, with a column for `more` if it is given. It scrolls sideways on a phone. */
export function archiveTable(periods: readonly Period[], scale: Scale, more?: Series): HTMLElement {
  const titles = [
    "Period",
    ...(more ? [[more.name, new Values(more, scale).unit].filter(Boolean).join(", ")] : []),
    "Visits",
    "Notes",
    `Temperature, °${scale}`,
    "Humidity, %",
    "CO₂, ppm",
    "VOC, ppb",
  ];
  const temperatures = periods.flatMap(({ temp_c }) => temp_c ?? []);
  const rows = periods.map((period) =>
    element(
      "tr",
      {},
      heading(period),
      more && channelCell(more, period.label, scale),
      element("td", {}, formatNumber(period.visitors)),
      element("td", {}, formatNumber(period.guestbook)),
      element("td", {}, temperatureBar(period.temp_c, temperatures, scale)),
      ...[period.humidity, period.co2_ppm, period.voc_ppb].map((spread) =>
        element("td", {}, ...meanAndRange(spread)),
      ),
    ),
  );
  const head = element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)));
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
  return element("div", { class: "scroller", tabindex: "0", role: "group", "aria-label": "Archives" }, table);
}
