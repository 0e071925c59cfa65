import type { ThingState } from "#shared/stats";
import type { Mistake } from "../../../common/things-mistakes.ts";
import { count } from "../../common/format.ts";

export type { Mistake };

export type Value = number | boolean | string | null;
export type Parts = Readonly<Record<string, Value>>;

export interface State extends ThingState {
  readonly value: Value;
  readonly parts?: Parts;
}

/** The keys of an entry in `things.json` that the panel reads. */
export interface Declaration {
  readonly public?: boolean;
  readonly log?: boolean | readonly string[];
  readonly page?: string;
  readonly group?: string;
  readonly type?: "text" | "number" | "choice" | "flag";
  readonly max_length?: number;
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  readonly choices?: readonly string[];
  readonly secret?: boolean;
  readonly scale?: unknown;
  readonly offset?: unknown;
  readonly atime?: number;
  readonly astep?: number;
  readonly gain?: number;
  readonly led_ma?: number;
}

export interface Thing extends State {
  readonly writable: boolean;
  /** Of its parts. */
  readonly units: Readonly<Record<string, string>>;
  readonly declaration: Declaration;
}

/** What `/admin/things` gives. */
export interface Inventory {
  readonly things: readonly Thing[];
  readonly mistakes: readonly Mistake[];
  readonly warnings: readonly Mistake[];
  readonly mqtt: { readonly connected: boolean; readonly failure: string } | null;
}

/** Such as `20 mistakes`, with those that the chip does not list. */
export function countMistakes(mistakes: readonly Mistake[]): string {
  return count(mistakes.length - 1 + (mistakes.at(-1)?.unlisted ?? 1), "mistake");
}

export function isBuiltIn({ kind }: Thing): boolean {
  return kind === "sensor";
}

/** Sorts things under the names that `nameOf` gives, in the order in which each name first occurs. */
export function groupBy(things: readonly Thing[], nameOf: (thing: Thing) => string): Map<string, Thing[]> {
  const groups = new Map<string, Thing[]>();
  for (const thing of things) groups.set(nameOf(thing), [...(groups.get(nameOf(thing)) ?? []), thing]);
  return groups;
}

/** The owner's pages, then the built-in things. */
export function pagesOf(things: readonly Thing[]): Map<string, Thing[]> {
  const declared = things.filter((thing) => !isBuiltIn(thing));
  const unplaced = declared.some(({ declaration }) => declaration.page) ? "Other" : "Yours";
  return groupBy([...declared, ...things.filter(isBuiltIn)], (thing) =>
    isBuiltIn(thing) ? "Built in" : thing.declaration.page?.trim() || unplaced,
  );
}
