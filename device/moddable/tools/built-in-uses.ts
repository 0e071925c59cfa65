import { CHIP_GLOBALS } from "../../host/app/missing-globals.ts";

const GLOBALS = [...CHIP_GLOBALS].filter(
  (name) => name !== "globalThis" && Reflect.get(globalThis, name) instanceof Object,
);
const BUILT_IN_NAMES = new Set([
  ...GLOBALS,
  ...GLOBALS.map((name) => Reflect.get(globalThis, name))
    .flatMap((builtIn) => [builtIn, builtIn.prototype ?? {}])
    .flatMap(Object.getOwnPropertyNames),
]);

/** The linker strips each built-in that no code names. These are the ones that `code` may reach without doing so. */
export function listUnnamedBuiltIns(code: string): string[] {
  const strings: string[] = code.match(/(?<=")\w+(?=")/g) ?? [];
  const names = strings.filter((text) => BUILT_IN_NAMES.has(text));
  if (/\bDate\b/.test(code)) {
    names.push("toJSON", "toISOString");
    // Date libraries put names together, as in `date["get" + unit]()`.
    if (strings.some((text) => /^[gs]et(UTC)?$/.test(text)))
      names.push(...Object.getOwnPropertyNames(Date.prototype).filter((name) => /^[gs]et/.test(name)));
  }
  if (/\bPromise\.any\b/.test(code)) names.push("AggregateError");
  if (/Big(Int|Uint)64/.test(code)) names.push("BigInt");
  return [...new Set(names)];
}

/** What an app's bundle may do with built-ins, judged by its words. A name too many costs only flash. */
export function findBuiltInUses(code: string): Record<"classes" | "assigned" | "handedOn", string[]> {
  const find = (pattern: RegExp): string[] =>
    [...new Set(code.match(pattern))].filter((name) => BUILT_IN_NAMES.has(name));
  return {
    classes: find(/\b[A-Z]\w+/g),
    assigned: find(/(?<=\.)\w+(?= = )/g),
    handedOn: ["toJSON", ...find(/\b[a-z]\w+\b(?!\()/g)],
  };
}
