import * as v from "valibot";
import { type Audience, MAX_AUDIENCE_BYTES } from "#shared/audience";
import { encodeUtf8 } from "#shared/text";
import type { Reader } from "../../common/reader.ts";
import { countName, TopListSchema, topOf } from "./top-list.ts";

const SHOWN_NAMES = 25;

const MonthSchema = v.object({
  month: v.string(),
  counts: v.object({ arriving: v.number(), staying: v.number(), robot: v.number(), prefetch: v.number() }),
  pages: TopListSchema,
  referrers: TopListSchema,
});
type Month = v.InferOutput<typeof MonthSchema>;

/** The latest two months with a view, newest first. */
export const MonthsSchema = v.array(MonthSchema);

export function monthAt(nowMs: number, monthsBack = 0): string {
  const now = new Date(nowMs);
  return new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - monthsBack)).toISOString().slice(0, 7);
}

function emptyMonth(month: string): Month {
  const counts = { arriving: 0, staying: 0, robot: 0, prefetch: 0 };
  return { month, counts, pages: new Map(), referrers: new Map() };
}

export function countReader(months: Month[], month: string, page: string, { kind, referrer }: Reader): void {
  let current = months.find((each) => each.month === month);
  if (!current) {
    current = emptyMonth(month);
    months.unshift(current);
    months.splice(2);
  }
  current.counts[kind]++;
  if (kind === "arriving" || kind === "staying") countName(current.pages, page);
  if (referrer) countName(current.referrers, referrer);
}

/** Its lists are as long as fits the chip. */
export function describeMonth(months: readonly Month[], month: string, length = SHOWN_NAMES): Audience {
  const { counts, pages, referrers } = months.find((each) => each.month === month) ?? emptyMonth(month);
  const audience = {
    month,
    visits: counts.arriving,
    reads: counts.arriving + counts.staying,
    robots: counts.robot,
    prefetches: counts.prefetch,
    pages: topOf(pages, length),
    referrers: topOf(referrers, length),
  };
  const fits = encodeUtf8(JSON.stringify(audience)).length <= MAX_AUDIENCE_BYTES;
  return fits ? audience : describeMonth(months, month, length - 1);
}
