import type { ThingState } from "#shared/stats";
import { shownParts, shownValue } from "./calibration.ts";
import type { Label, Thing, Value } from "./thing.ts";

function fits(label: Label, value: Value): boolean {
  if (label.below !== undefined) return typeof value === "number" && value < label.below;
  return label.is === undefined || label.is === value;
}

function naturalUnit(thing: Thing): string | null {
  return thing.channels[thing.mainChannel ?? ""]?.unit || null;
}

export function stateOf(thing: Thing): ThingState & { readonly value: Value } {
  const { id, kind, name = id, unit = naturalUnit(thing), labels } = thing.declaration;
  const value = shownValue(thing);
  const label = value === null ? undefined : labels?.find((each) => fits(each, value));
  return { id, kind, name, value, unit, label: label?.text ?? thing.naturalLabel };
}

/** The state with its parts. Those are written as text, since XS keeps every key that an object ever had. */
export function stateJson(thing: Thing, since = 0): string {
  const state = JSON.stringify(stateOf(thing));
  let parts = "";
  for (const [name, value] of shownParts(thing, since)) parts += `,"${name}":${JSON.stringify(value)}`;
  if (!thing.parts || (parts === "" && thing.exact)) return state;
  return `${state.slice(0, -1)},"parts":{${parts.slice(1)}}}`;
}

/** A part, in the form of a thing's state. */
export function partState(thing: Thing, part: string): ThingState | undefined {
  const { id, kind, name = id } = thing.declaration;
  for (const [key, value, unit = null] of shownParts(thing)) {
    if (key === part) return { id: `${id}.${part}`, kind, name: `${name} ${part}`, value, unit, label: null };
  }
  return undefined;
}

/** The channels after the one that is the thing's value. */
export function furtherStates(thing: Thing): ThingState[] {
  return Object.keys(thing.channels)
    .slice(1)
    .flatMap((name) => partState(thing, name) ?? []);
}

export function findPart(thing: Thing, name: string): Value | undefined {
  for (const part of shownParts(thing)) if (part[0] === name) return part[1];
  return undefined;
}
