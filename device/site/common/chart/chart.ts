import { type Point, type Series, VISITS_ID } from "../../../common/history-api.ts";
import { element, setText } from "../dom.ts";
import { count, formatNumber } from "../format.ts";
import type { Scale } from "../units.ts";
import { plot } from "./plot.ts";
import { DAY_SECONDS, type Range } from "./ranges.ts";
import { parseTime, type Step, withGaps } from "./timeline.ts";
import { Values } from "./values.ts";

// The home page, the history page and the panel all load this one file, when they first show a chart.

function total(points: readonly Point[], read: (point: Point) => number): number {
  return points.reduce((sum, point) => sum + read(point), 0);
}

function visitsIn([, mean, , , samples]: Point): number {
  return Math.round(mean * samples);
}

/** The whole chart in words, for those who cannot see it too. */
function summarize({ id, flag, points }: Series, values: Values, steps: readonly Step[]): string {
  if (id === VISITS_ID) return `${formatNumber(total(points, visitsIn))} in all`;
  if (points.length === 0) return "no readings";
  const mean = total(points, (point) => point[1] * point[4]) / total(points, (point) => point[4]);
  const low = Math.min(...points.map((point) => point[2]));
  const high = Math.max(...points.map((point) => point[3]));
  const gaps = steps.filter((step) => !step.point).length;
  const words = flag
    ? `on ${values.number(mean)}% of the time`
    : `${values.number(low)} to ${values.withUnit(high)}, mean ${values.number(mean)}`;
  return gaps > 0 ? `${words}, ${count(gaps, "gap")}` : words;
}

function describeStep(
  { seconds, offsetSeconds, point }: Step,
  range: Range,
  format: (point: Point) => string,
): string {
  const when = new Date((seconds + offsetSeconds) * 1000).toLocaleString(undefined, {
    day: "numeric",
    month: "short",
    ...(range.stepSeconds < DAY_SECONDS ? { hour: "numeric", minute: "2-digit" } : { year: "numeric" }),
    timeZone: "UTC",
  });
  return `${point ? format(point) : "no reading"}, ${when}`;
}

/** A channel's chart with its caption. It ends at `end`, a date or a timestamp. */
export function chart(series: Series, range: Range, scale: Scale, end = series.now): HTMLElement {
  const isVisits = series.id === VISITS_ID;
  const values = new Values(series, scale);
  const steps = withGaps(series.points, range.stepSeconds);
  const summary = summarize(series, values, steps);
  const readout = element("span", { class: "readout" }, summary);
  const frame = element("div", { class: "plot" });
  const column = (read: (point: Point) => number) => steps.map(({ point }) => (point ? read(point) : null));
  const converted = (index: 1 | 2 | 3) => column((point) => values.convert(point[index]));
  const format = (point: Point): string =>
    isVisits ? count(visitsIn(point), "visit") : values.withUnit(point[1]);
  const to = parseTime(range.stepSeconds < DAY_SECONDS ? end : end.slice(0, 10)).seconds;
  if (steps.length === 0)
    frame.append(element("p", { class: "notice" }, "There are no readings from this time."));
  else {
    plot(frame, {
      kind: isVisits ? "bars" : series.flag ? "share" : "line",
      steps,
      values: isVisits ? column(visitsIn) : converted(1),
      band: isVisits || series.flag ? undefined : [converted(3), converted(2)],
      from: to - range.seconds,
      to,
      onPoint(index) {
        const step = steps[index ?? -1];
        setText(readout, step ? describeStep(step, range, format) : summary);
      },
    });
  }
  const title = element("span", { class: "label" }, isVisits ? `Visits per ${range.stepName}` : series.name);
  const caption = element("figcaption", {}, title, readout);
  return element("figure", { class: `chart ${isVisits ? "bars" : "line"}` }, caption, frame);
}
