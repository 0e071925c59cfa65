import { byId, element, fill, prefersStillness, setText } from "../common/dom.ts";
import { ABSENT } from "../common/format.ts";
import type { Live } from "../common/live.ts";
import type { Units } from "../common/units.ts";
import { chipRows, type Row, roomRows, siteRows } from "./readings.ts";
import { type Direction, Trend } from "./trend.ts";

const ARROWS: Readonly<Record<Direction, string>> = { rising: "↑", falling: "↓", steady: "" };
const PADS_A_SIDE = 6;

function showRow(pad: HTMLElement, row: Row, direction: Direction = "steady"): void {
  const { id, name, figures, isDegraded = false } = row;
  const parts = figures.flatMap(([number, unit], index) => [
    index > 0 ? ` ${number}` : number,
    unit && element("small", {}, unit),
  ]);
  const arrow = ARROWS[direction];
  const note = figures.length === 0 ? "no reading" : row.note;
  pad.id = id;
  pad.classList.toggle("degraded", isDegraded);
  const detail = element(
    "dd",
    {},
    element("span", { class: "value" }, ...(figures.length > 0 ? parts : [ABSENT])),
    arrow && element("span", { class: "trend", role: "img", "aria-label": direction }, arrow),
    element("span", { class: "note" }, isDegraded ? "sensor degraded" : note),
  );
  fill(pad, element("dt", {}, name), detail);
}

/** The twelve pads, the visit count etched on the module, and the LED that blinks as the real one does. */
export function startBoard(live: Live, units: Units): void {
  const pads = ["room-readings", "chip-readings"].flatMap((side) =>
    Array.from({ length: PADS_A_SIDE }, () => byId(side).appendChild(element("div", { class: "reading" }))),
  );
  const trends = new Map<string, Trend>();
  const directions = new Map<string, Direction>();
  const track = (id: string, value: number | null, step: number): void => {
    const trend = trends.get(id) ?? new Trend(step);
    trends.set(id, trend);
    directions.set(id, trend.add(value, Date.now()));
  };
  const show = (isNews: boolean): void => {
    const { stats } = live;
    if (!stats) return;
    const room = roomRows(stats, units.scale);
    const rows = [...[...room, ...siteRows(stats)].slice(0, PADS_A_SIDE), ...chipRows(stats, units.scale)];
    pads.forEach((pad, index) => {
      const row = rows[index] as Row;
      if (isNews && row.trend) track(row.id, ...row.trend);
      showRow(pad, row, directions.get(row.id));
    });
    const heading = byId("room-heading");
    const subject = room.length === 0 ? "The site" : room.length < PADS_A_SIDE ? "Room and site" : "The room";
    if (!heading.hasAttribute("data-own")) setText(heading, subject);
    setText(byId("serial"), String(stats.visitors).padStart(8, "0"));
  };
  live.on("stats", () => show(true));
  units.onChange(() => show(false));
  live.on("view", () => {
    if (!prefersStillness()) byId("led").animate({ opacity: [1, 0] }, { duration: 1200, easing: "ease-in" });
  });
}
