import type { Stats } from "#shared/stats";
import { byId, element, fill, prefersStillness, setText } from "../common/dom.ts";
import { ABSENT } from "../common/format.ts";
import type { Live } from "../common/live.ts";
import type { Scale, Units } from "../common/units.ts";
import { CHIP_READINGS, type Reading, ROOM_READINGS } from "./readings.ts";
import { type Direction, Trend } from "./trend.ts";

const ARROWS: Readonly<Record<Direction, string>> = { rising: "↑", falling: "↓", steady: "" };

/** The stats name a reading's sensor only when it is not the default one. */
function defaultKind(thing: string | undefined): string {
  if (thing === undefined) return "";
  return thing === "co2" || thing === "voc" ? "ccs811" : "bme280";
}

class ReadingRow {
  readonly #reading: Reading;
  readonly #trend: Trend;
  readonly #label: HTMLElement;
  readonly #row: HTMLElement;
  readonly #detail = element("dd", {}, element("span", { class: "value" }, ABSENT));
  #direction: Direction = "steady";

  constructor(reading: Reading, list: HTMLElement) {
    this.#reading = reading;
    this.#trend = new Trend(reading.trendStep ?? Infinity);
    this.#label = element("dt", {}, reading.label);
    this.#row = element("div", { class: "reading", id: reading.id }, this.#label, this.#detail);
    list.append(this.#row);
  }

  track(stats: Stats): void {
    this.#direction = this.#trend.add(this.#reading.value(stats), Date.now());
  }

  show(stats: Stats, scale: Scale): void {
    const reading = this.#reading;
    const value = reading.value(stats);
    const kind = stats.sensors.sources?.[reading.thing ?? ""] ?? defaultKind(reading.thing);
    const isDegraded = stats.sensors.degraded.includes(kind);
    setText(this.#label, (kind !== defaultKind(reading.thing) && reading.sourcedLabel) || reading.label);
    const figures = value === null ? [[ABSENT, ""] as const] : reading.figures(value, scale);
    const parts = figures.flatMap(([number, unit], index) => [
      index > 0 ? ` ${number}` : number,
      unit && element("small", {}, unit),
    ]);
    const arrow = ARROWS[this.#direction];
    const note = value === null ? "no reading" : reading.note?.(value, stats, scale);
    this.#row.classList.toggle("degraded", isDegraded);
    fill(
      this.#detail,
      element("span", { class: "value" }, ...parts),
      arrow && element("span", { class: "trend", role: "img", "aria-label": this.#direction }, arrow),
      element("span", { class: "note" }, isDegraded ? "sensor degraded" : note),
    );
  }
}

/** The twelve readings, the visit count etched on the module, and the LED that blinks as the real one does. */
export function startBoard(live: Live, units: Units): void {
  const rows = [
    ...ROOM_READINGS.map((reading) => new ReadingRow(reading, byId("room-readings"))),
    ...CHIP_READINGS.map((reading) => new ReadingRow(reading, byId("chip-readings"))),
  ];
  const show = (): void => {
    const { stats } = live;
    if (!stats) return;
    for (const row of rows) row.show(stats, units.scale);
    setText(byId("serial"), String(stats.visitors).padStart(8, "0"));
  };
  live.on("stats", (stats) => {
    for (const row of rows) row.track(stats);
    show();
  });
  units.onChange(show);
  live.on("view", () => {
    if (!prefersStillness()) byId("led").animate({ opacity: [1, 0] }, { duration: 1200, easing: "ease-in" });
  });
}
