import { isRecord } from "#shared/json";
import { FLAG } from "../../../common/channels.ts";
import { AIR_IDS, type BuiltInId, builtInSource } from "../built-ins.ts";
import type { Declaration, Thing } from "../thing.ts";

/** The keys of any thing with a number or a flag. None of them touches its hardware. */
export const READING_KEYS: readonly string[] = Object.freeze(["log", "display", "scale", "offset"]);

function isPartName(name: unknown): boolean {
  return typeof name === "string" && /^[\w-]{1,24}$/.test(name);
}

/** A thing runs as well without a `log` or `display` that makes no sense, so that key alone is dropped. */
export function dropBadChoices(fields: Record<string, unknown>, warn: (message: string) => void): void {
  for (const key of ["log", "display"]) {
    const value = fields[key] ?? false;
    if (typeof value === "boolean" || (Array.isArray(value) && value.every(isPartName))) continue;
    warn(`"${key}" must be true, false, or a list of parts such as ["humidity"]`);
    fields[key] = null;
  }
}

/** Checks the form of `scale`, `offset` and `restore`. */
export function checkReadingKeys(fields: Readonly<Record<string, unknown>>): void {
  for (const key of ["scale", "offset"]) {
    const value = fields[key] ?? 0;
    if (isRecord(value) ? Object.values(value).every(Number.isFinite) : Number.isFinite(value)) continue;
    if (typeof value === "string") throw new Error(`"${key}" must be a number, without quotes`);
    throw new Error(`"${key}" must be a number, or numbers by part such as {"humidity": 2}`);
  }
  if (typeof (fields.restore ?? false) !== "boolean") throw new Error('"restore" must be true or false');
}

/** An entry such as `{"id": "temperature", "offset": -3.5}`, as the built-in thing's whole declaration. */
export function toBuiltInSource(id: BuiltInId, fields: Readonly<Record<string, unknown>>): string {
  checkReadingKeys(fields);
  if (typeof (fields.source ?? "") !== "string")
    throw new Error('"source" must be a text such as "room.co2"');
  let added = "";
  for (const [key, value] of Object.entries(fields)) {
    if (key === "id" || key === "kind" || key === "comment" || value === null) continue;
    if (key !== "source" && !READING_KEYS.includes(key)) {
      throw new Error(`the id ${id} is built in, and takes only source, ${READING_KEYS.join(", ")}`);
    }
    if (typeof value === "object") throw new Error(`"${key}": ${id} has no parts`);
    if (key !== "log" || !AIR_IDS.includes(id)) added += `,"${key}":${JSON.stringify(value)}`;
    else if (!value) throw new Error(`${id} is always logged`);
  }
  return builtInSource(id, added);
}

function namedParts(value: unknown): string[] {
  if (Array.isArray(value)) return value;
  return isRecord(value) ? Object.keys(value) : [];
}

/** Why the thing has no such channel or part, if it has none. */
export function partProblem(thing: Thing, name: string): string | undefined {
  const names = Object.keys(thing.channels);
  for (const [part] of thing.parts?.(0) ?? []) if (!names.includes(part)) names.push(part);
  if (names.includes(name) || thing.mayGainPart?.(name)) return undefined;
  return `${thing.id} has no part ${name}${names.length > 1 ? `, only ${names.join(", ")}` : ""}`;
}

/** What of those keys a running thing cannot follow. */
export function readingKeyProblem(thing: Thing, declaration: Declaration): string | undefined {
  const main = thing.channels[thing.mainChannel ?? ""];
  for (const key of READING_KEYS) {
    const value = declaration[key];
    if (!value) continue;
    if (!main) return `"${key}" needs a number or a flag, and ${thing.id} has none`;
    if (main === FLAG && (key === "scale" || key === "offset"))
      return `"${key}" needs a number, and ${thing.id} is a flag`;
    for (const name of namedParts(value)) {
      const problem = partProblem(thing, name);
      if (problem) return `"${key}": ${problem}`;
    }
  }
  return undefined;
}
