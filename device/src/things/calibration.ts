import { type Channel, clampPercent, NUMBER } from "../../common/channels.ts";
import { roundTo } from "../base/numbers.ts";
import type { Declaration, Part, PerPart, Thing, Value } from "./thing.ts";

const MAX_DECIMALS = 6;
const CELSIUS_UNIT = /(c|celsius|℃)$/i;

/** Asks the text, since parsing it costs more than most reads do. */
export function isCalibrated(source: string): boolean {
  return source.includes('"scale":') || source.includes('"offset":');
}

function pick(setting: PerPart | undefined, name: string, isMain: boolean): number | undefined {
  if (typeof setting === "object") return Object.hasOwn(setting, name) ? setting[name] : undefined;
  return isMain ? setting : undefined;
}

/** A plain number is for the thing's value, and an object is by part. */
function lineOf(thing: Thing, { scale, offset }: Declaration, name: string): [scale: number, offset: number] {
  const isMain = name === thing.mainChannel;
  return [pick(scale, name, isMain) ?? 1, pick(offset, name, isMain) ?? 0];
}

/** The same air's relative humidity at another temperature, by the Magnus formula. */
export function humidityAt(percent: number, measuredC: number, trueC: number): number {
  return percent * Math.exp((17.62 * measuredC) / (243.12 + measuredC) - (17.62 * trueC) / (243.12 + trueC));
}

/** One of a thing's numbers, after its `scale` and `offset`. */
export function calibrate(thing: Thing, name: string, raw: number, declaration = thing.declaration): number {
  const [scale, offset] = lineOf(thing, declaration, name);
  if (name !== "humidity") return raw * scale + offset;
  // A temperature that is converted to another unit is no warmer for it.
  const isConverted = thing.mainChannel === "temperature" && !CELSIUS_UNIT.test(declaration.unit || "C");
  const measuredC = isConverted ? null : (thing.exact?.("temperature") ?? null);
  const followed =
    measuredC === null
      ? raw
      : humidityAt(raw, measuredC, calibrate(thing, "temperature", measuredC, declaration));
  return clampPercent(followed * scale + offset);
}

/** The channel as the owner sees it: with the entry's unit, and with the range and decimals of its calibration. */
export function calibratedChannel(thing: Thing, name: string, natural: Channel): Channel {
  const { declaration } = thing;
  const [scale, offset] = lineOf(thing, declaration, name);
  const unit = (name === thing.mainChannel ? declaration.unit : undefined) ?? natural.unit;
  if (scale === 1 && offset === 0 && unit === natural.unit) return natural;
  const ends = [natural.min * scale + offset, natural.max * scale + offset];
  const finer = natural.decimals < NUMBER.decimals ? Math.round(-Math.log10(Math.abs(scale))) : 0;
  const isBounded = name === "humidity";
  return {
    unit,
    decimals: Math.min(MAX_DECIMALS, natural.decimals + Math.max(0, finer)),
    min: isBounded ? natural.min : Math.min(...ends),
    max: isBounded ? natural.max : Math.max(...ends),
    class: unit === natural.unit ? natural.class : undefined,
  };
}

function show(thing: Thing, name: string, raw: Value): Value {
  if (typeof raw !== "number") return raw;
  const { decimals } = calibratedChannel(thing, name, thing.channels[name] ?? NUMBER);
  return roundTo(calibrate(thing, name, thing.exact?.(name) ?? raw), decimals);
}

/** The value for an output. `thing.value` is the driver's own. */
export function shownValue(thing: Thing): Value {
  return isCalibrated(thing.source) ? show(thing, thing.mainChannel ?? "", thing.value) : thing.value;
}

/** The parts for an output. */
export function shownParts(thing: Thing, since = 0): Iterable<Part> {
  const parts = thing.parts?.(since) ?? [];
  return isCalibrated(thing.source) ? calibrateParts(thing, parts) : parts;
}

function* calibrateParts(thing: Thing, parts: Iterable<Part>): Generator<Part, void> {
  const main = thing.mainChannel;
  for (const [name, raw, unit] of parts) {
    yield [name, show(thing, name, raw), (name === main ? thing.declaration.unit : undefined) ?? unit];
  }
}

/** What a driver must be given for its value to read `wanted`. */
export function uncalibrate(thing: Thing, wanted: number): number {
  const name = thing.mainChannel ?? "";
  const [scale, offset] = lineOf(thing, thing.declaration, name);
  return roundTo((wanted - offset) / scale, thing.channels[name]?.decimals ?? MAX_DECIMALS);
}
