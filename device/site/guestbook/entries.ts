import type { Live } from "../common/live.ts";

export interface Entry {
  readonly id: string;
  readonly time: string;
  readonly country: string;
  readonly name: string;
  readonly message: string;
  readonly reply_to: string;
  readonly depth: number;
  readonly removed: boolean;
}

export interface Thread extends Entry {
  readonly reply_count: number;
  readonly preview_replies: readonly Entry[];
  /** In a search: the match may be among the replies that are folded away. */
  readonly reply_matches?: true;
}

export interface Listing {
  readonly entries: readonly Thread[];
  readonly hasMore: boolean;
  readonly total: number;
  readonly countries: number;
  readonly matching: number;
}

export type Located =
  { readonly found: false } | { readonly found: true; readonly page: number; readonly entry: Thread };

/** Hears when the owner approves or removes a note. */
export function onModerated(live: Live, listener: () => void): void {
  let known = live.stats?.guestbook_approved;
  live.on("stats", ({ guestbook_approved: approved }) => {
    if (approved !== (known ?? approved)) listener();
    known = approved;
  });
}

export function isEntryId(text: string): boolean {
  return /^[0-9a-hjkmnp-tv-z]{8}$/.test(text);
}
