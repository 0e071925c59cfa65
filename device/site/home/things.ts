import type { ThingState } from "#shared/stats";
import { BLACK } from "../../common/thing-words.ts";
import { byId, element, fill } from "../common/dom.ts";
import { count, formatState } from "../common/format.ts";
import { formatTemperature, type Scale } from "../common/units.ts";

function isOn({ kind, value }: ThingState): boolean {
  if (kind === "rgb") return value !== BLACK;
  return kind === "pwm" ? Boolean(value) : value === true;
}

export function describeThing(thing: ThingState, scale: Scale): string {
  const { value, unit, label } = thing;
  return !label && unit === "°C" && typeof value === "number"
    ? formatTemperature(value, scale)
    : formatState(thing);
}

/** The owner's public things. The section is there only when there are some. */
export function showThings(things: readonly ThingState[], omitted: number, scale: Scale): void {
  byId("things-omitted").hidden = omitted === 0;
  fill(byId("things-omitted-count"), count(omitted, "more thing"));
  byId("things").hidden = things.length === 0;
  // The stats list a thing's further channels last.
  const place = ({ id }: ThingState): number => things.findIndex((each) => each.id === id.split(".")[0]);
  const rows = [...things]
    .sort((one, other) => place(one) - place(other))
    .map((thing) =>
      element(
        "div",
        { class: isOn(thing) ? "on" : "" },
        element("dt", {}, thing.name),
        element("dd", {}, describeThing(thing, scale)),
      ),
    );
  fill(byId("thing-list"), ...rows);
}
