import { type Declaration, type Entry, isBetween, type Value } from "../api.ts";

export const DEFAULT_TEXT_LENGTH = 64;
const MAX_TEXT_LENGTH = 200;
const MAX_CHOICES = 16;

function choicesOf({ choices }: Declaration): readonly unknown[] {
  return Array.isArray(choices) ? choices : [];
}

/** What a value must be, or undefined when this one will do. */
export function unmetExpectation(declaration: Declaration, value: unknown): string | undefined {
  const { type, min, max, max_length = DEFAULT_TEXT_LENGTH } = declaration;
  if (type === "flag") return typeof value === "boolean" ? undefined : "true or false";
  if (type === "choice") {
    return choicesOf(declaration).includes(value) ? undefined : `one of ${choicesOf(declaration).join(", ")}`;
  }
  if (type === "number") {
    if (isBetween(value, Number(min ?? -Number.MAX_VALUE), Number(max ?? Number.MAX_VALUE))) return undefined;
    return `a number${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
  }
  const fits =
    typeof value === "string" &&
    value.length <= Number(max_length) &&
    !/[^ -~\u00a0-\u{10ffff}]/u.test(value);
  return fits ? undefined : `one line of up to ${max_length} characters`;
}

export function defaultOf(declaration: Declaration): Value {
  const { type, min = 0, max = 0 } = declaration;
  if (declaration.default !== undefined) return declaration.default as Value;
  if (type === "number") return Number(declaration.min === undefined ? Math.min(0, Number(max)) : min);
  return type === "flag" ? false : String(choicesOf(declaration)[0] ?? "");
}

/** Throws an Error that names the first mistake. */
export function checkSetting(entry: Entry): void {
  const { declaration } = entry;
  const type = entry.choice("type", ["text", "number", "choice", "flag"]);
  entry.flag("read_only");
  entry.whole("max_length", 1, MAX_TEXT_LENGTH, DEFAULT_TEXT_LENGTH);
  if (entry.number("step", 1) <= 0) throw new Error('"step" must be above 0');
  if (entry.number("min", -Number.MAX_VALUE) > entry.number("max", Number.MAX_VALUE)) {
    throw new Error('"min" is above "max"');
  }
  if (declaration.choices && type !== "choice") throw new Error('"choices" needs the type choice');
  const choices = choicesOf(declaration);
  if (
    type === "choice" &&
    !(isBetween(choices.length, 1, MAX_CHOICES) && choices.every((each) => typeof each === "string"))
  ) {
    throw new Error(`"choices" must be a list of 1 to ${MAX_CHOICES} texts`);
  }
  if (entry.flag("secret") && declaration.default !== undefined) {
    throw new Error('a secret cannot have a "default", since things.json is backed up');
  }
  const expectation = unmetExpectation(declaration, defaultOf(declaration));
  if (expectation) throw new Error(`"default" must be ${expectation}`);
}
