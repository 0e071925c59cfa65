import { type Channel, FLAG, NUMBER } from "../../common/channels.ts";
import { calibrate, calibratedChannel, isCalibrated } from "./calibration.ts";
import type { Choice, Part, Thing } from "./thing.ts";

/** One channel of one thing, as of now. It is made for each use, so that none takes memory in between. */
export interface Reading {
  /** `co2`, `lamp`, or `room.co2` for a part. */
  readonly id: string;
  readonly thingId: string;
  /** For people. */
  readonly name: string;
  readonly channel: Channel;
  /** Calibrated, and not rounded. A flag is 1 or 0. */
  readonly value: number | null;
  /** The sensor is warming up: the value is fit to show, but not to keep. */
  readonly isSettling: boolean;
  readonly isPublic: boolean;
  readonly isLogged: boolean;
  readonly isDisplayed: boolean;
}

function findRawPart(thing: Thing, name: string): Part | undefined {
  for (const part of thing.parts?.(0) ?? []) if (part[0] === name) return part;
  return undefined;
}

/** A channel's or a part's number, as `Reading.value` has it. */
export function numberOf(thing: Thing, name: string): number | null {
  const raw = thing.exact
    ? thing.exact(name)
    : name === thing.mainChannel
      ? thing.value
      : findRawPart(thing, name)?.[1];
  if (typeof raw === "boolean") return Number(raw);
  if (typeof raw !== "number") return null;
  return isCalibrated(thing.source) ? calibrate(thing, name, raw) : raw;
}

/** A part that no channel declares, such as a meter's field, is a plain number or flag. */
function naturalChannel(thing: Thing, name: string): Channel {
  if (Object.hasOwn(thing.channels, name)) return thing.channels[name] as Channel;
  const part = findRawPart(thing, name);
  return typeof part?.[1] === "boolean" ? FLAG : { ...NUMBER, unit: part?.[2] ?? "" };
}

function isChosen(choice: Choice | undefined, thing: Thing, name: string): boolean {
  return typeof choice === "object" ? choice.includes(name) : !!choice && Object.hasOwn(thing.channels, name);
}

export function readingOf(thing: Thing, name: string): Reading {
  const { declaration, id } = thing;
  const isWhole = name === thing.mainChannel && Object.keys(thing.channels).length === 1;
  const title = declaration.name ?? id;
  return {
    id: isWhole ? id : `${id}.${name}`,
    thingId: id,
    name: isWhole ? title : `${title} ${name}`,
    channel: calibratedChannel(thing, name, naturalChannel(thing, name)),
    value: numberOf(thing, name),
    isSettling: thing.isSettling,
    isPublic: thing.isPublic,
    isLogged: isChosen(declaration.log, thing, name),
    isDisplayed: isChosen(declaration.display, thing, name),
  };
}

/** The declared channels, then the other parts that `log` or `display` names. A text has none. */
export function readingsOf(thing: Thing): Reading[] {
  const { log, display } = thing.declaration;
  const names = Object.keys(thing.channels);
  for (const name of [log, display].flat())
    if (typeof name === "string" && !names.includes(name)) names.push(name);
  return names.map((name) => readingOf(thing, name));
}
