import { isRecord } from "#shared/json";
import { BUILT_IN_KIND, isBuiltInId } from "../built-ins.ts";
import type { Declaration } from "../thing.ts";
import type { Kind, Kinds } from "./kind.ts";
import { checkReadingKeys, dropBadChoices, READING_KEYS, toBuiltInSource } from "./reading-keys.ts";

/** These change how a thing is shown, and nothing about its hardware. */
const DISPLAY_KEYS: readonly string[] = Object.freeze(["name", "unit", "public", "labels", "page", "group"]);
const MAX_TEXT_LENGTH = 64;

/** The prefix of the template names that are not things. */
export const SITE_ID = "site";

type Fields = Readonly<Record<string, unknown>>;

/** An id is a template name, a file name and an MQTT level. `__` parts it from a part's name in MQTT discovery. */
export function isId(id: unknown): id is string {
  return typeof id === "string" && /^[A-Za-z][\w-]{0,31}$/.test(id) && !id.includes("__");
}

export function kindOf(kinds: Kinds, { kind }: Fields): Kind {
  const found = typeof kind === "string" && Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
  if (!found) throw new Error(`"kind" must be one of ${Object.keys(kinds).join(", ")}`);
  return found;
}

export function wiringKeys({ keys = [], addresses }: Kind): readonly string[] {
  return addresses ? ["address", ...keys] : keys;
}

function isShortText(value: unknown): boolean {
  return typeof value === "string" && value.length <= MAX_TEXT_LENGTH;
}

function isLabel(label: unknown): boolean {
  if (!isRecord(label) || !isShortText(label.text) || typeof label.is === "object") return false;
  const hasCondition = typeof label.below === "number" || label.is !== undefined;
  return Object.keys(label).length === (hasCondition ? 2 : 1);
}

function checkDisplay(fields: Fields): void {
  for (const key of ["name", "unit", "page", "group"]) {
    if (!isShortText(fields[key] ?? "")) {
      throw new Error(`"${key}" must be a text of up to ${MAX_TEXT_LENGTH} characters`);
    }
  }
  if (typeof (fields.public ?? false) !== "boolean") throw new Error('"public" must be true or false');
  if (fields.public && fields.secret) throw new Error("a secret cannot be public");
  const labels = fields.labels ?? [];
  if (!Array.isArray(labels) || !labels.every(isLabel)) {
    throw new Error('"labels" must be a list such as [{"below": 500, "text": "Dark"}, {"text": "Bright"}]');
  }
}

/**
 * Checks what all kinds share, and gives the entry as compact JSON with its keys in a fixed order. An unknown key
 * is passed to `warn`, unless it may be a misspelt `invert` or `secret`.
 */
export function toSource(
  kinds: Kinds,
  fields: Record<string, unknown>,
  warn: (message: string) => void,
): string {
  const { id } = fields;
  if (!isId(id)) throw new Error('"id" must be a letter, then up to 31 letters, digits, - and single _');
  dropBadChoices(fields, warn);
  if (isBuiltInId(id) && (fields.kind ?? BUILT_IN_KIND) === BUILT_IN_KIND) return toBuiltInSource(id, fields);
  if (isBuiltInId(id.toLowerCase()) || id.toLowerCase() === SITE_ID)
    throw new Error(`the id ${id} is built in`);
  const kind = kindOf(kinds, fields);
  checkDisplay(fields);
  checkReadingKeys(fields);
  const keys = ["id", "kind", ...wiringKeys(kind), ...DISPLAY_KEYS, ...READING_KEYS];
  if (keys.includes("initial")) keys.push("restore");
  let isInDoubt = false;
  for (const key of Object.keys(fields)) {
    if (keys.includes(key) || key === "comment") continue;
    const message = `"${key}" is not a key of ${fields.kind}, which has: ${keys.slice(2).join(", ")}`;
    if (kind.drivesPins || fields.kind === "setting") throw new Error(message);
    warn(message);
    // It may have been meant to hold something back, as a meter's `fields` does.
    isInDoubt ||= keys.includes("fields") || /pub|priv|secr|hid/i.test(key);
  }
  const known: Record<string, unknown> = {};
  for (const key of keys) known[key] = fields[key] ?? undefined;
  known.name ||= undefined;
  if (isInDoubt) known.public &&= false;
  // The panel leaves `null` where a pin is to be filled in, and a button would run without one.
  if (fields.pin === null && !fields.pins && !fields.thing) known.pin = null;
  if (fields.kind === "setting") known.type ??= settingType(fields);
  return JSON.stringify(known);
}

/** Whether two declarations differ at most in how the thing is shown. */
export function isSameWiring(kinds: Kinds, one: Declaration, other: Declaration): boolean {
  const isSame = (key: string): boolean => JSON.stringify(one[key]) === JSON.stringify(other[key]);
  return one.id === other.id && one.kind === other.kind && wiringKeys(kindOf(kinds, one)).every(isSame);
}

/** The type of a setting that declares none. */
function settingType(fields: Fields): string {
  if (fields.choices) return "choice";
  if (typeof fields.default === "boolean") return "flag";
  return typeof (fields.default ?? fields.min ?? fields.max) === "number" ? "number" : "text";
}
