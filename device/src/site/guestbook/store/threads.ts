import type { ReadableVolume } from "../../../board.ts";
import { APPROVED } from "../entry.ts";
import { mentions } from "../search.ts";
import { type StoredEntry, THREADS_PER_SEGMENT } from "./line.ts";
import { entriesBackward, entriesForward } from "./segments.ts";

/** A thread with something approved in it, which need not be its first entry. */
export interface Thread {
  readonly first: StoredEntry;
  readonly replyCount: number;
  /** Where its first two approved replies start, or 0. */
  readonly previewStarts: readonly number[];
  /** False without a search. */
  readonly hasMatchingReply: boolean;
}

/** A segment's listed threads, newest first, with undefined for every other line. `needle` may be empty. */
export function* listedThreads(
  volume: ReadableVolume,
  segment: number,
  needle: string,
): Generator<Thread | undefined, void> {
  const replyCounts = new Uint16Array(THREADS_PER_SEGMENT);
  const starts = new Uint32Array(THREADS_PER_SEGMENT * 2);
  const isMatch = new Uint8Array(THREADS_PER_SEGMENT);
  for (const entry of entriesBackward(volume, segment)) {
    const thread = entry?.thread ?? 0;
    const replyCount = replyCounts[thread] ?? 0;
    // A thread's first entry is read last, so an earlier match was a reply.
    const hasMatchingReply = needle !== "" && isMatch[thread] === 1;
    if (entry?.status === APPROVED) {
      if (mentions(entry, needle)) isMatch[thread] = 1;
      if (entry.depth > 0) {
        replyCounts[thread] = replyCount + 1;
        starts[thread * 2 + 1] = starts[thread * 2] ?? 0;
        starts[thread * 2] = entry.start;
      }
    }
    yield entry?.depth === 0 && isMatch[thread]
      ? {
          first: entry,
          replyCount,
          previewStarts: [starts[thread * 2] ?? 0, starts[thread * 2 + 1] ?? 0],
          hasMatchingReply,
        }
      : undefined;
  }
}

export function entryAt(volume: ReadableVolume, segment: number, start: number): StoredEntry | undefined {
  const [entry] = entriesForward(volume, segment, start);
  return entry;
}
