import type { Work } from "../../base/work.ts";
import { DELETED, type Status } from "./entry.ts";
import { PAGE_SIZE, type PageQuery } from "./query.ts";
import { mentions } from "./search.ts";
import type { EntryStore } from "./store/entry-store.ts";
import type { StoredEntry } from "./store/line.ts";
import { entriesBackward } from "./store/segments.ts";

export interface ModerationPage extends PageQuery {
  /** Undefined for all but the deleted. */
  readonly status: Status | undefined;
}

/** `idx` and `approved` are HelloESP's names for the id and the status. */
function forOwner(entry: StoredEntry, answered: StoredEntry | undefined): object {
  const { id, status, time, country, name, message, reply_to, depth } = entry;
  const parent = answered && { status: answered.status, name: answered.name, message: answered.message };
  return { id, idx: id, status, approved: status, time, country, name, message, reply_to, depth, parent };
}

/** What a reply answers, whatever has become of it. That lies before it in the same file. */
function* findParent(store: EntryStore, reply: StoredEntry): Work<StoredEntry | undefined> {
  for (const entry of entriesBackward(store.volume, reply.segment, reply.start)) {
    if (entry?.id === reply.reply_to) return entry;
    yield "";
  }
  return undefined;
}

/** One page of entries, newest segment first, as JSON. */
export function* moderationPieces(
  store: EntryStore,
  { page, search: needle, status }: ModerationPage,
  counts: object,
): Generator<string, void> {
  const pageStart = (page - 1) * PAGE_SIZE;
  const pageEnd = pageStart + PAGE_SIZE;
  let seen = 0;
  yield '{"entries":[';
  for (const summary of store.summaries()) {
    const count = summary.count(status);
    if (count === 0 || (!needle && seen + count <= pageStart)) seen += count;
    else {
      for (const entry of entriesBackward(store.volume, summary.segment)) {
        const isWanted = entry && entry.status !== DELETED && entry.status === (status ?? entry.status);
        if (isWanted && mentions(entry, needle) && ++seen > pageStart && seen <= pageEnd) {
          const parent = entry.reply_to ? yield* findParent(store, entry) : undefined;
          yield (seen > pageStart + 1 ? "," : "") + JSON.stringify(forOwner(entry, parent));
        }
        if (!needle && seen >= pageEnd) break;
        yield "";
      }
    }
    if (!needle && seen >= Math.min(pageEnd, store.totals.count(status))) break;
    yield needle && " ";
  }
  const matching = needle ? seen : store.totals.count(status);
  yield `],${JSON.stringify({ hasMore: matching > pageEnd, matching, counts }).slice(1)}`;
}
