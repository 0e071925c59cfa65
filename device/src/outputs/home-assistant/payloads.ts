import { parseJson } from "#shared/json";
import type { Thing, ThingsCore, Value } from "../../things/thing.ts";

export function baseTopic({ config }: ThingsCore): string {
  return `chipsite/${config.hostname}`;
}

/** The topic of a thing or of one of its parts, without the final `/state` or `/set`. */
export function thingTopic(thing: Thing, part?: string): string {
  return `${baseTopic(thing.host.core)}/${thing.id}${part === undefined ? "" : `/${part}`}`;
}

/** In the words that Home Assistant expects unless told otherwise. */
export function encodePayload(value: Value): string {
  if (typeof value === "boolean") return value ? "ON" : "OFF";
  return value === null ? "None" : String(value);
}

export function decodePayload(thing: Thing | undefined, payload: string): unknown {
  const type = thing?.declaration.type;
  if (type === "text" || type === "choice") return payload;
  const word = payload.trim().toLowerCase();
  if (word === "on" || word === "press") return true;
  if (word === "off") return false;
  try {
    return parseJson(payload);
  } catch {
    return word;
  }
}
