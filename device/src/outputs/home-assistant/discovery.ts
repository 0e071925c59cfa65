import { NUMBER } from "../../../common/channels.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import { roundTo } from "../../base/numbers.ts";
import { DEFAULT_TEXT_LENGTH } from "../../drivers/setting-rules.ts";
import { calibrate } from "../../things/calibration.ts";
import { readingOf } from "../../things/reading.ts";
import type { Registry } from "../../things/registry.ts";
import { findPart, stateOf } from "../../things/state.ts";
import type { Declaration, Part, Thing, ThingsCore } from "../../things/thing.ts";
import { baseTopic, thingTopic } from "./payloads.ts";

const PART_MARK = "__";
const UNBOUNDED = 1e9;

/** Home Assistant refuses a number with a finer step. */
const MIN_STEP = 0.001;

/** By unit, for what no channel declares: a meter's fields, and a unit that the owner gives. */
const DEVICE_CLASSES: Readonly<Record<string, string>> = Object.freeze({
  "°C": "temperature",
  "°F": "temperature",
  lx: "illuminance",
  hPa: "pressure",
  dBm: "signal_strength",
  Wh: "energy",
  W: "power",
  VA: "apparent_power",
  A: "current",
  V: "voltage",
});

const COMPONENTS: Readonly<Record<string, string>> = Object.freeze({
  switch: "switch",
  input: "binary_sensor",
  pwm: "number",
  button: "button",
  rgb: "light",
  flag: "switch",
  number: "number",
  choice: "select",
  text: "text",
});

/** Lets Home Assistant's light read `#rrggbb`. It sends a colour, a brightness, both or neither. */
const LIGHT = Object.freeze({
  schema: "template",
  command_on_template:
    "{{ {'color': [red, green, blue] if red is defined else none, 'brightness': brightness | default(none)} | tojson }}",
  command_off_template: "OFF",
  state_template: "{{ value if value == 'None' else 'off' if value == '#000000' else 'on' }}",
  brightness_template: "{{ [value[1:3], value[3:5], value[5:7]] | map('int', 0, 16) | max }}",
  red_template: "{{ value[1:3] | int(0, 16) }}",
  green_template: "{{ value[3:5] | int(0, 16) }}",
  blue_template: "{{ value[5:7] | int(0, 16) }}",
});

/** Home Assistant's sort of entity, or undefined for a secret, which has none. */
function componentOf(thing: Thing, part?: Part): string | undefined {
  const { kind, type, secret, read_only } = thing.declaration;
  if (secret) return undefined;
  if (part && kind === "relays") return "switch";
  if (part || read_only)
    return typeof (part ? part[1] : thing.value) === "boolean" ? "binary_sensor" : "sensor";
  const known = COMPONENTS[kind === "setting" ? String(type) : kind];
  if (known) return known;
  // A kind of the app's is known by its value.
  const isFlag =
    typeof thing.value === "boolean" || thing.channels[thing.mainChannel ?? ""]?.class === "flag";
  if (!isFlag) return "sensor";
  return thing.isWritable ? "switch" : "binary_sensor";
}

/** Home Assistant draws a graph only of what has a state class, and refuses a text that has one. */
function sensorDetails(thing: Thing, unit: string | undefined, part?: Part): object {
  const { kind, type } = thing.declaration;
  const isCode = kind === "relays" || (kind === "teleinfo" && !unit);
  const isText = kind === "setting" ? type !== "number" : !part && typeof thing.value === "string";
  if (isCode || isText) return {};
  const declared = readingOf(thing, part?.[0] ?? thing.mainChannel ?? "").channel.class;
  return {
    unit_of_measurement: unit,
    device_class:
      declared ?? (unit && Object.hasOwn(DEVICE_CLASSES, unit) ? DEVICE_CLASSES[unit] : undefined),
    state_class: unit === "Wh" || unit === "varh" ? "total_increasing" : "measurement",
  };
}

/** What can be written: the channel's range, within a setting's own. */
function numberDetails(thing: Thing, unit: string | undefined): object {
  const name = thing.mainChannel ?? "";
  const { min = -UNBOUNDED, max = UNBOUNDED, step = 1 } = thing.declaration;
  const natural = thing.channels[name] ?? NUMBER;
  const shown = (value: number): number => roundTo(calibrate(thing, name, value), 6);
  const ends = [shown(Math.max(Number(min), natural.min)), shown(Math.min(Number(max), natural.max))];
  const shownStep = roundTo(Math.abs(shown(Number(step)) - shown(0)), 6);
  return {
    min: Math.min(...ends),
    max: Math.max(...ends),
    step: Math.max(MIN_STEP, shownStep),
    unit_of_measurement: unit,
  };
}

function details(component: string, thing: Thing, unit: string | undefined, part?: Part): object {
  const { choices, max_length = DEFAULT_TEXT_LENGTH } = thing.declaration;
  if (component === "light") return LIGHT;
  if (component === "select") return { options: choices };
  if (component === "text") return { max: max_length };
  if (component === "number") return numberDetails(thing, unit);
  return component === "sensor" ? sensorDetails(thing, unit, part) : {};
}

function nodeId({ config }: ThingsCore): string {
  return `chipsite_${config.hostname}`;
}

/** Matches every discovery topic of this chip. */
export function discoveryFilter(core: ThingsCore): string {
  return `homeassistant/+/${nodeId(core)}/+/config`;
}

/** The message that makes a thing, or one of its parts, an entity in Home Assistant. */
export function discoveryMessage(
  thing: Thing,
  part?: Part,
): readonly [topic: string, payload: string] | undefined {
  const component = componentOf(thing, part);
  if (!component) return undefined;
  const { core } = thing.host;
  const { name, unit } = stateOf(thing);
  const topic = thingTopic(thing, part?.[0]);
  const objectId = part ? thing.id + PART_MARK + part[0] : thing.id;
  const config = {
    name: part ? `${name} ${part[0]}` : name,
    unique_id: `${nodeId(core)}_${objectId}`,
    state_topic: component === "button" ? undefined : `${topic}/state`,
    command_topic: component.endsWith("sensor") ? undefined : `${topic}/set`,
    availability_topic: `${baseTopic(core)}/status`,
    device: { identifiers: [nodeId(core)], name: core.config.hostname, sw_version: FIRMWARE_VERSION },
    ...details(component, thing, part ? part[2] : unit || undefined, part),
  };
  return [`homeassistant/${component}/${nodeId(core)}/${objectId}/config`, JSON.stringify(config)];
}

/** An entity that the broker has kept, and that no running thing announces. */
export interface Leftover {
  /** Undefined when an entity of another sort has taken the topic over. */
  readonly stateTopic: string | undefined;
  /** Then it must stay: removing it takes it out of the owner's dashboards and automations. */
  readonly mayReturn: boolean;
}

/** A meter sends some fields rarely, and the first frame that the chip hears is seldom whole. */
function isAwaitedField({ kind, fields }: Declaration, name: string | undefined): boolean {
  if (kind !== "teleinfo" || name === undefined) return false;
  return !Array.isArray(fields) || fields.some((label) => label.replace("+", "_") === name);
}

export function findLeftover(
  registry: Registry,
  topic: string,
  isFileApplied: boolean,
): Leftover | undefined {
  const [, component, , objectId = ""] = topic.split("/");
  const mark = objectId.lastIndexOf(PART_MARK);
  const id = mark < 0 ? objectId : objectId.slice(0, mark);
  const name = mark < 0 ? undefined : objectId.slice(mark + PART_MARK.length);
  const thing = registry.find(id);
  const value = thing && name !== undefined ? findPart(thing, name) : null;
  const current =
    thing && value !== undefined
      ? componentOf(thing, name === undefined ? undefined : [name, value])
      : undefined;
  if (current === component) return undefined;
  if (current) return { stateTopic: undefined, mayReturn: false };
  return {
    stateTopic: `${baseTopic(registry.core)}/${id}${name === undefined ? "" : `/${name}`}/state`,
    mayReturn: thing ? isAwaitedField(thing.declaration, name) : !isFileApplied,
  };
}
