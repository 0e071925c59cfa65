import type { Feat } from "../../common/history-api.ts";
import { element } from "../common/dom.ts";
import { ABSENT, formatDate, formatNumber } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";

export type Records = Readonly<Record<string, Feat | null>>;

type Figure = (value: number) => readonly [number: string, unit: string];

/** The five all-time records. */
export function hallOfFame(records: Records, scale: Scale): HTMLElement {
  const degrees: Figure = (fahrenheit) => [
    formatNumber(inScale((fahrenheit - 32) / 1.8, scale), 1),
    `°${scale}`,
  ];
  const counted =
    (unit: string): Figure =>
    (value) => [formatNumber(Math.floor(value)), Math.floor(value) === 1 ? unit : `${unit}s`];
  const feats: readonly (readonly [key: string, title: string, Figure])[] = [
    ["most_visitors_day", "Busiest day", counted("visit")],
    ["longest_uptime_d", "Longest awake", counted("day")],
    ["highest_temp_f", "Warmest", degrees],
    ["lowest_temp_f", "Coldest", degrees],
    ["highest_co2", "Most CO₂", (ppm) => [formatNumber(ppm), "ppm"]],
  ];
  const plaques = feats.map(([key, title, figure]) => {
    const record = records[key];
    const [number, unit] = record ? figure(record.value) : [ABSENT, ""];
    return element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", { class: "feat" }, number, unit && element("small", {}, ` ${unit}`)),
      element("dd", { class: "label" }, record ? formatDate(record.at) : "Not set yet"),
    );
  });
  return element("dl", {}, ...plaques);
}
