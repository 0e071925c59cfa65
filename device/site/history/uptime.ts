import type { Outage, UptimeDay, UptimeReport } from "#shared/uptime";
import { type Child, element } from "../common/dom.ts";
import { count, formatDate, formatNumber, formatSpan } from "../common/format.ts";

const DAY_SECONDS = 86_400;
const LISTED_OUTAGES = 5;
/** So that an outage of seconds can still be seen. */
const SMALLEST_SHARE = 0.12;

/** Cut rather than rounded, so that only a clean record reads 100%. */
function formatPercent(percent: number): string {
  return percent === 100 ? "100%" : `${formatNumber(Math.floor(Math.round(percent * 1000) / 10) / 100, 2)}%`;
}

function describeAbsence({ down_s, maintenance_s }: UptimeDay | Outage): string {
  const parts = [
    down_s && `${formatSpan(down_s)} down`,
    maintenance_s && `${formatSpan(maintenance_s)} of maintenance`,
  ];
  return parts.filter(Boolean).join(", ");
}

function dayBar(day: UptimeDay): HTMLElement {
  const date = formatDate(day.date);
  if (day.availability === null) return element("span", { class: "unwatched", title: `${date}: no record` });
  const facts = [formatPercent(day.availability), describeAbsence(day)].filter(Boolean);
  const bar = element("span", { title: `${date}: ${facts.join(", ")}` });
  const share = (seconds: number): string =>
    `${seconds && 100 * Math.max(SMALLEST_SHARE, seconds / DAY_SECONDS)}%`;
  bar.style.setProperty("--down", share(day.down_s));
  bar.style.setProperty("--planned", share(day.maintenance_s));
  return bar;
}

function outageRow(outage: Outage): HTMLElement {
  const start = `${formatDate(outage.start)}, ${outage.start.slice(11, 16)} UTC`;
  return element(
    "li",
    {},
    element("time", { datetime: outage.start }, start),
    element("span", {}, describeAbsence(outage) || "a moment", outage.end === null && " so far"),
  );
}

/** The share of the time that the chip was there, a bar for each day, and the latest outages. */
export function uptimeRecord({ availability, days, outages }: UptimeReport): Child[] {
  const watched = days.filter((day) => day.availability !== null);
  const troubled = watched.filter((day) => day.down_s > 0);
  const label = `${count(watched.length, "day")} on record, ${formatNumber(troubled.length)} with an outage`;
  const keys = Object.entries({ linked: "Up", down: "Down", planned: "Maintenance" });
  return [
    element(
      "p",
      { class: "record-value" },
      formatPercent(availability ?? 100),
      element("small", {}, ` since ${formatDate(watched[0]?.date ?? "")}`),
    ),
    element("div", { class: "days", role: "img", "aria-label": label }, ...days.map(dayBar)),
    element(
      "div",
      { class: "legend muted" },
      element("span", {}, `The last ${count(days.length, "day")}`),
      element(
        "p",
        { class: "key" },
        ...keys.flatMap(([name, text]) => [element("span", { class: name }), text]),
      ),
    ),
    outages.length > 0 &&
      element("ol", { "aria-label": "Latest outages" }, ...outages.slice(0, LISTED_OUTAGES).map(outageRow)),
  ];
}
