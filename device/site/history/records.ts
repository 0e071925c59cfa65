import { RECORDS } from "#shared/helloesp-names";
import type { Extreme } from "../../common/history-api.ts";
import { element } from "../common/dom.ts";
import { ABSENT, formatDate, formatNumber } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";

export type Records = Readonly<Record<string, Extreme | null>>;

function figure(record: (typeof RECORDS)[number], value: number, scale: Scale): [string, string] {
  if ("counts" in record)
    return [formatNumber(Math.floor(value)), record.counts + (Math.floor(value) === 1 ? "" : "s")];
  const [shown, unit] = inScale(value, record.unit, scale);
  return [formatNumber(shown, record.decimals), unit];
}

/** The all-time records. A sensor's has no plaque until it is set, as there may be no such sensor. */
export function hallOfFame(records: Records, scale: Scale): HTMLElement {
  const plaques = RECORDS.filter((record) => "counts" in record || records[record.key]).map((record) => {
    const extreme = records[record.key];
    const [number, unit] = extreme ? figure(record, extreme.value, scale) : [ABSENT, ""];
    return element(
      "div",
      {},
      element("dt", {}, record.title),
      element("dd", { class: "record-value" }, number, unit && element("small", {}, ` ${unit}`)),
      element("dd", { class: "label" }, extreme ? formatDate(extreme.at) : "Not set yet"),
    );
  });
  return element("dl", {}, ...plaques);
}
