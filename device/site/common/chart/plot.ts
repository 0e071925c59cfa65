/*! Includes uPlot, copyright Leon Sorokin, under the MIT licence: https://github.com/leeoniya/uPlot */
import UPlot from "uplot";
import { formatNumber } from "../format.ts";
import { DAY_SECONDS } from "./ranges.ts";
import { type ChipTime, ticksBetween, wallSeconds } from "./timeline.ts";

type Column = readonly (number | null)[];

export interface PlotOptions {
  /** A `share` runs from 0 to 100, in steps. */
  readonly kind: "line" | "share" | "bars";
  readonly steps: readonly ChipTime[];
  readonly values: Column;
  /** The highs and the lows. */
  readonly band: readonly [Column, Column] | undefined;
  readonly from: number;
  readonly to: number;
  /** The sample under the pointer, or undefined when it leaves. */
  onPoint(index: number | undefined): void;
}

const TICK_SECONDS = [1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720, 1440, 2160, 4320].map(
  (hours) => hours * 3600,
);

function token(frame: Element, name: string): string {
  return getComputedStyle(frame).getPropertyValue(name).trim();
}

/** A theme may write a colour in any way that CSS knows. A canvas takes it once the page has worked it out. */
function colourOf(frame: Element, name: string, percent = 100): string {
  const probe = frame.appendChild(document.createElement("i"));
  probe.style.color = `color-mix(in srgb, var(${name}) ${percent}%, transparent)`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function tickLabel(seconds: number, stepSeconds: number): string {
  const format: Intl.DateTimeFormatOptions =
    stepSeconds < DAY_SECONDS && seconds % DAY_SECONDS !== 0
      ? { hour: "numeric", minute: "2-digit" }
      : { day: "numeric", month: "short" };
  return new Date(seconds * 1000).toLocaleString(undefined, { ...format, timeZone: "UTC" });
}

function axes(frame: Element, isLine: boolean, steps: readonly ChipTime[]): UPlot.Axis[] {
  const common = {
    stroke: colourOf(frame, "--muted"),
    font: `11px ${token(frame, "--mono")}`,
    ticks: { show: false },
  };
  return [
    {
      ...common,
      size: 28,
      space: 76,
      incrs: TICK_SECONDS,
      grid: { show: false },
      splits: (_plot, _axis, from, to, step) => ticksBetween(steps, from, to, step),
      values: (_plot, ticks, _axis, _space, step) =>
        ticks.map((tick) => tickLabel(wallSeconds(steps, tick), step)),
    },
    {
      ...common,
      size: (_plot, labels) => Math.max(52, ...(labels ?? []).map((label) => 12 + 7 * label.length)),
      space: isLine ? 44 : 26,
      grid: { stroke: colourOf(frame, "--rule"), width: 1 },
      ...(isLine
        ? {}
        : { incrs: [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]) }),
      values: (_plot, ticks, _axis, _space, step) =>
        ticks.map((tick) => formatNumber(tick, String(step).split(".")[1]?.length)),
    },
  ];
}

function lineSeries(frame: Element, values: Column, isStepped: boolean): UPlot.Series {
  const colour = colourOf(frame, "--copper");
  const [top, bottom] = [colourOf(frame, "--copper", 22), colourOf(frame, "--copper", 2)];
  // A sample between two gaps has no line to show it.
  const lonely = [...values.keys()].filter((index) =>
    [index - 1, index + 1].every((next) => (values[next] ?? null) === null),
  );
  return {
    stroke: colour,
    width: 1.75,
    ...(isStepped && { paths: UPlot.paths.stepped?.({ align: 1 }) }),
    fill({ ctx, bbox }) {
      const fade = ctx.createLinearGradient(0, bbox.top, 0, bbox.top + bbox.height);
      fade.addColorStop(0, top);
      fade.addColorStop(1, bottom);
      return fade;
    },
    points: { show: false, filter: lonely, size: 5, fill: colour },
  };
}

function barSeries(frame: Element): UPlot.Series {
  const colour = colourOf(frame, "--green");
  return {
    stroke: colour,
    fill: colour,
    width: 0,
    points: { show: false },
    paths: UPlot.paths.bars?.({ size: [0.7, 8, 1] }),
  };
}

/** Draws a chart that fills `frame` for as long as that is on the page. Null values are gaps. */
export function plot(
  frame: HTMLElement,
  { kind, steps, values, band, from, to, onPoint }: PlotOptions,
): void {
  const isLine = kind !== "bars";
  const edges = (band ?? []).map(() => ({ width: 0, points: { show: false } }));
  const create = (width: number, height: number): UPlot =>
    new UPlot(
      {
        width,
        height,
        padding: [10, 20, 0, 0],
        legend: { show: false },
        cursor: {
          y: false,
          drag: { x: false, y: false },
          sync: { key: "logs" },
          points: { size: (_plot, series) => (series === 1 ? 8 : 0) },
        },
        scales: {
          x: { time: false, range: [from, to] },
          y: kind === "line" ? {} : { range: (_plot, _least, most) => [0, isLine ? 100 : Math.max(2, most)] },
        },
        axes: axes(frame, isLine, steps),
        series: [{}, isLine ? lineSeries(frame, values, kind === "share") : barSeries(frame), ...edges],
        bands: band ? [{ series: [2, 3], fill: colourOf(frame, "--copper", 25) }] : [],
        hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
      },
      [steps.map((step) => step.seconds), ...[values, ...(band ?? [])].map((column) => [...column])],
      frame,
    );

  let chart: UPlot | undefined;
  // Leaving the page counts as a resize, which is the cue to let go.
  const observer = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = frame;
    if (!frame.isConnected) {
      observer.disconnect();
      chart?.destroy();
    } else if (chart) chart.setSize({ width, height });
    else chart = create(width, height);
  });
  observer.observe(frame);
}
