import { DAY_MS } from "../../common/time.ts";
import type { CopyFacts } from "./copy.ts";

export const HOME_KEY = "/";
const HALF_LIFE_MS = 7 * DAY_MS;
/** A copy of this size is worth half as much as an empty one that is read as often. */
const HALVING_BYTES = 64 * 1024;
/** Visitors can invent URLs with a query. */
const QUERY_WEIGHT = 0.25;

export function readsAt({ reads, usedAt }: CopyFacts, now: number): number {
  return reads * 0.5 ** (Math.max(0, now - usedAt) / HALF_LIFE_MS);
}

function ownWorth(key: string, copy: CopyFacts, now: number): number {
  if (key === HOME_KEY) return Number.MAX_SAFE_INTEGER;
  return (readsAt(copy, now) * (key.includes("?") ? QUERY_WEIGHT : 1)) / (1 + copy.size / HALVING_BYTES);
}

/** The keys, least worth keeping first. What a page needs is worth more than the page. */
export function rankCopies(copies: ReadonlyMap<string, CopyFacts>, now: number): string[] {
  const worth = new Map<string, number>();
  const raise = (key: string, value: number): void => {
    if (value <= (worth.get(key) ?? -1)) return;
    worth.set(key, value);
    for (const need of copies.get(key)?.needs ?? []) raise(need, value);
  };
  const own = [...copies].map(([key, copy]): [string, number] => [key, ownWorth(key, copy, now)]);
  for (const [key, value] of own.sort((a, b) => b[1] - a[1])) raise(key, value);
  // A page got its worth before its needs did, and the sort is stable.
  const keys = [...worth.keys()].filter((key) => copies.has(key));
  return keys.sort((a, b) => (worth.get(a) ?? 0) - (worth.get(b) ?? 0));
}
