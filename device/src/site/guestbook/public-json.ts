import { UNKNOWN_COUNTRY } from "#shared/messages";
import { APPROVED, MAX_DEPTH } from "./entry.ts";
import { PAGE_SIZE, type PageQuery } from "./query.ts";
import type { EntryStore } from "./store/entry-store.ts";
import type { StoredEntry } from "./store/line.ts";
import { entriesBackward, entriesForward } from "./store/segments.ts";
import { entryAt, listedThreads, type Thread } from "./store/threads.ts";

type Pieces = Generator<string, void>;

/** The one way in which an entry reaches a visitor. Unless it is approved, it is a tombstone. */
function forVisitors({ id, time, country, name, message, reply_to, depth, status }: StoredEntry): string {
  return JSON.stringify(
    status === APPROVED
      ? { id, time, country, name, message, reply_to, depth, removed: false }
      : { id, time, country: UNKNOWN_COUNTRY, name: "", message: "", reply_to, depth, removed: true },
  );
}

function* threadPieces(
  store: EntryStore,
  { first, replyCount, previewStarts, hasMatchingReply }: Thread,
): Pieces {
  yield `${forVisitors(first).slice(0, -1)},"reply_count":${replyCount},"preview_replies":[`;
  let separator = "";
  for (const start of previewStarts) {
    const reply = start > 0 ? entryAt(store.volume, first.segment, start) : undefined;
    if (!reply) continue;
    yield separator + forVisitors(reply);
    separator = ",";
  }
  yield hasMatchingReply ? '],"reply_matches":true}' : "]}";
}

/** One page of threads. Only a search reads segments that the page does not show. */
export function* entriesPieces(store: EntryStore, { page, search: needle }: PageQuery): Pieces {
  const pageStart = (page - 1) * PAGE_SIZE;
  const pageEnd = pageStart + PAGE_SIZE;
  const { listed: total, countries } = store.totals;
  let seen = 0;
  yield '{"entries":[';
  for (const { listed, segment } of store.summaries()) {
    if (listed === 0 || (!needle && seen + listed <= pageStart)) seen += listed;
    else {
      for (const thread of listedThreads(store.volume, segment, needle)) {
        if (thread && ++seen > pageStart && seen <= pageEnd) {
          if (seen > pageStart + 1) yield ",";
          yield* threadPieces(store, thread);
        }
        if (!needle && seen >= pageEnd) break;
        yield "";
      }
    }
    if (!needle && seen >= pageEnd) break;
    // A space now and then keeps a long search from being taken for a stalled stream.
    yield needle && " ";
  }
  const matching = needle ? seen : total;
  yield `],${JSON.stringify({ hasMore: matching > pageEnd, total, countries, matching }).slice(1)}`;
}

/** A thread's first entry is public as a tombstone too, if the thread is listed. */
function mayBePublic(entry: StoredEntry | undefined): entry is StoredEntry {
  return entry?.status === APPROVED || entry?.depth === 0;
}

export function* repliesPieces(store: EntryStore, id: string): Pieces {
  const target = yield* store.find(id);
  yield '{"entries":[';
  if (mayBePublic(target)) {
    let answeredIds = "";
    let threadStart = target.start;
    for (const entry of entriesBackward(store.volume, target.segment)) {
      yield "";
      if (entry?.thread !== target.thread) continue;
      threadStart = entry.start;
      if (entry.depth === 0) break;
      const keepsParent = entry.depth === MAX_DEPTH && entry.status === APPROVED;
      if (keepsParent && !answeredIds.includes(entry.reply_to)) answeredIds += `${entry.reply_to} `;
    }
    let separator = "";
    for (const entry of entriesForward(store.volume, target.segment, threadStart)) {
      yield "";
      if (entry?.thread !== target.thread || entry.depth === 0) continue;
      if (entry.status !== APPROVED && !answeredIds.includes(entry.id)) continue;
      yield separator + forVisitors(entry);
      separator = ",";
    }
  }
  yield "]}";
}

export function* locatePieces(store: EntryStore, id: string): Pieces {
  const target = yield* store.find(id);
  if (mayBePublic(target)) {
    let newer = 0;
    for (const { segment, listed } of store.summaries()) {
      if (segment === target.segment) break;
      newer += listed;
      yield "";
    }
    for (const thread of listedThreads(store.volume, target.segment, "")) {
      if (thread?.first.thread === target.thread) {
        yield `{"found":true,"page":${Math.floor(newer / PAGE_SIZE) + 1},"target_id":"${id}","entry":`;
        yield* threadPieces(store, thread);
        yield "}";
        return;
      }
      if (thread) newer++;
      yield "";
    }
  }
  yield '{"found":false}';
}
