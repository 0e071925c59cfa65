import { type Entry, MAX_DEPTH } from "../entry.ts";
import type { EntryStore } from "./entry-store.ts";
import { formatLine, type StoredEntry, THREADS_PER_SEGMENT } from "./line.ts";
import { appendLines } from "./segments.ts";
import { readSummary, Summary } from "./summary.ts";

const FLUSH_AT_LENGTH = 1024;

/** Puts new entries in their segments, in order, a few to a write. It leaves the summaries unsealed. */
export class Appender {
  readonly #store: EntryStore;
  #summary: Summary | undefined;
  #lines = "";

  constructor(store: EntryStore) {
    this.#store = store;
  }

  /** Returns the summary of the segment that the entry goes to. */
  add(entry: Entry, parent: StoredEntry | undefined): Summary {
    const summary = parent ? this.#turnTo(parent.segment) : this.#withRoomForThread();
    const placed = {
      ...entry,
      reply_to: parent?.id ?? "",
      thread: parent?.thread ?? summary.threads,
      depth: parent ? Math.min(parent.depth + 1, MAX_DEPTH) : 0,
    };
    summary.note(placed);
    this.#lines += (this.#lines && "\n") + formatLine(placed);
    if (this.#lines.length >= FLUSH_AT_LENGTH) this.flush();
    return summary;
  }

  flush(): void {
    if (!this.#summary || !this.#lines) return;
    this.#summary.writeUnsealed(this.#store.volume);
    appendLines(this.#store.volume, this.#summary.segment, this.#lines);
    this.#lines = "";
  }

  #turnTo(segment: number): Summary {
    if (this.#summary?.segment !== segment) {
      this.flush();
      this.#summary = readSummary(this.#store.volume, segment);
    }
    return this.#summary;
  }

  #withRoomForThread(): Summary {
    const last = this.#store.segmentCount > 0 ? this.#turnTo(this.#store.segmentCount - 1) : undefined;
    if (last && last.threads < THREADS_PER_SEGMENT) return last;
    this.flush();
    this.#summary = new Summary(this.#store.segmentCount++);
    return this.#summary;
  }
}
