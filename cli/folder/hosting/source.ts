import { FIRST_CAPTURE_CODE, MAX_CAPTURES, PLACEHOLDER, SPLAT } from "../../../device/common/site-rules.ts";
import { RuleMistake } from "./rule.ts";

const NAMED = /:([A-Za-z]\w*)/g;

/** The paths that a rule is for. */
export interface Source {
  readonly pattern: string;
  /** Of its wildcards, in order. That of `*` is `splat`. */
  readonly names: readonly string[];
}

/** As the chip sees a request's path. A `%` that starts no escape stands for itself. */
export function decodePath(typed: string): string {
  try {
    const path = typed.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent);
    if (!/\p{Cc}/u.test(path)) return path.normalize();
  } catch {
    // Named below.
  }
  throw new RuleMistake("an escape with % in it does not stand for text");
}

/** Reads a path such as `/blog/:year/*`. */
export function readSource(typed: string): Source {
  if (typed.includes("?")) throw new RuleMistake("a rule cannot match a query. Give the path alone");
  const names: string[] = [];
  const pieces = typed.replace(/#.*/, "").split(/(\*|:[A-Za-z]\w*)/);
  const pattern = pieces
    .map((piece, index) => {
      if (index % 2 === 0) return decodePath(piece);
      names.push(piece === "*" ? "splat" : piece.slice(1));
      return piece === "*" ? SPLAT : PLACEHOLDER;
    })
    .join("");
  if (new Set(names).size < names.length) throw new RuleMistake("a path can have one *, and each :name once");
  if (names.length > MAX_CAPTURES) throw new RuleMistake(`a path can have at most ${MAX_CAPTURES} wildcards`);
  if (pattern.split("/").some((part) => part.replaceAll(SPLAT, PLACEHOLDER).split(PLACEHOLDER).length > 2)) {
    throw new RuleMistake("there can be only one wildcard between two slashes");
  }
  return { pattern, names };
}

/** Marks where the chip puts what each wildcard matched. Any other `:word` is plain text. */
export function markCaptures(value: string, { names }: Source): string {
  return value.replace(NAMED, (whole, name: string) =>
    names.includes(name) ? String.fromCharCode(FIRST_CAPTURE_CODE + names.indexOf(name)) : whole,
  );
}
