import * as v from "valibot";
import type { Ranked } from "#shared/audience";

export const MAX_NAMES = 200;

/** `count` is what a name has had since it got its place, and `inherited` what that place had before. */
export const TopListSchema = v.map(v.string(), v.object({ count: v.number(), inherited: v.number() }));
export type TopList = v.InferOutput<typeof TopListSchema>;

/**
 * The Space-Saving algorithm: in a full list, a new name takes the lowest place. A name with more than one in
 * `MAX_NAMES` of all counts is never pushed out, and no count is too high.
 */
export function countName(list: TopList, name: string): void {
  const known = list.get(name);
  if (known) known.count++;
  else list.set(name, { count: 1, inherited: list.size < MAX_NAMES ? 0 : removeLowest(list) });
}

function removeLowest(list: TopList): number {
  let lowest = { name: "", weight: Number.POSITIVE_INFINITY };
  for (const [name, { count, inherited }] of list) {
    if (count + inherited < lowest.weight) lowest = { name, weight: count + inherited };
  }
  list.delete(lowest.name);
  return lowest.weight;
}

export function topOf(list: TopList, length: number): Ranked {
  return [...list]
    .map(([name, { count }]) => [name, count] as const)
    .sort(([, one], [, other]) => other - one)
    .slice(0, length);
}
