/** The relay's service: `GET` gives an `Audience`, of last month with `?month=last`, and `DELETE` clears both. */
export const AUDIENCE_PATH = "/audience";

/** The chip holds the answer whole on its way to the panel. */
export const MAX_AUDIENCE_BYTES = 3072;

/** Names with their counts, the largest first. */
export type Ranked = readonly (readonly [name: string, count: number])[];

/** Who asked for pages in one month. */
export interface Audience {
  /** In UTC, such as `2026-04`. */
  readonly month: string;
  readonly visits: number;
  /** Every page that a person got, on arriving or later. */
  readonly reads: number;
  readonly robots: number;
  readonly prefetches: number;
  readonly pages: Ranked;
  /** The sites that visits came from. */
  readonly referrers: Ranked;
}
