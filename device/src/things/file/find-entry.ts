import { JsonError, type JsonReader, SPACE } from "./json-reader.ts";
import type { Mark } from "./text-reader.ts";

export interface Skipped {
  /** The reader stands at an entry's brace. */
  readonly isAtEntry: boolean;
  /** What was skipped held an entry's `id` or `kind`. */
  readonly hadEntry: boolean;
  /** It held a closing brace, with more of the list after it. */
  readonly hadBrace: boolean;
}

/** Whether the object that starts here is an entry, whole or not, rather than a part of one. */
function startsEntry(json: JsonReader, followsObject: boolean): boolean {
  const brace = json.text.mark();
  const fields = Object.create(null);
  let isBroken = false;
  try {
    json.readEntry(fields);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    isBroken = true;
  }
  json.text.goTo(brace);
  return "id" in fields || "kind" in fields || (isBroken && followsObject);
}

/**
 * Skips broken JSON up to the next entry, and yields at each brace. Neither brackets nor quotes can be counted on to
 * pair up here, so every brace is tried. What the owner has commented out, or set aside under another key, stays out.
 */
export function* findEntry(json: JsonReader, hasListBegun: boolean): Generator<void, Skipped> {
  const { text } = json;
  /** The latest characters, without spaces. */
  let tail = "";
  let isInText = false;
  /** A half comment that hides the entry after it. */
  let slash: Mark | undefined;
  let hadEntry = false;
  let hadBrace = false;
  while (text.current !== "") {
    const { current } = text;
    if (current === "/" && !isInText && json.skipComment()) continue;
    hadBrace ||= tail.endsWith("}") && ",]{".includes(current);
    if (current === "{") {
      if (slash) json.halfComment ??= slash;
      else if (startsEntry(json, tail.endsWith("},"))) {
        return { isAtEntry: !(hasListBegun && /":\[?$/.test(tail)), hadEntry, hadBrace };
      }
      yield;
    }
    if (current === '"') isInText = isInText ? tail.endsWith("\\") : "{[,:".includes(tail.slice(-1));
    else if (current === "\n" || current === "{" || current === "}") isInText = false;
    if (current === "/") slash = isInText ? undefined : text.mark();
    else if ('\n"[]{},'.includes(current)) slash = undefined;
    if (!SPACE.includes(current)) tail = tail.slice(-6) + current;
    hadEntry ||= tail.endsWith('id":') || tail.endsWith('kind":');
    text.advance();
  }
  return { isAtEntry: false, hadEntry, hadBrace };
}
