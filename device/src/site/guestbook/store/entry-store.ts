import type { Core } from "../../../base/core.ts";
import type { Work } from "../../../base/work.ts";
import type { Volume } from "../../../board.ts";
import { APPROVED, DELETED, type Entry, PENDING, type Status } from "../entry.ts";
import { Appender } from "./appender.ts";
import { type StoredEntry, THREADS_PER_SEGMENT } from "./line.ts";
import { countSegments, entriesBackward, segmentPath, wipeText, writeStatus } from "./segments.ts";
import { filterBits, INDEX_PATH, readSummary, Summary } from "./summary.ts";

/** The segments and their index. Any number of readers may run beside one writer. */
export class EntryStore {
  readonly #core: Pick<Core, "storage" | "log">;
  segmentCount = 0;
  totals = new Summary(0);

  constructor(core: Pick<Core, "storage" | "log">) {
    this.#core = core;
  }

  get volume(): Volume {
    return this.#core.storage.volume;
  }

  /** Reads the card afresh, and repairs whatever a power cut, a restore or an editor has left stale. */
  *load(): Work {
    this.segmentCount = countSegments(this.volume);
    const totals = new Summary(0);
    for (let segment = 0; segment < this.segmentCount; segment++) {
      const summary = readSummary(this.volume, segment);
      totals.add(this.#isCurrent(summary) ? summary : yield* this.#summarize(segment), 1);
      yield "";
    }
    this.totals = totals;
  }

  /** Newest first. Each step reuses the same object. */
  *summaries(): Generator<Summary, void> {
    if (this.segmentCount === 0) return;
    const summary = new Summary(0);
    const index = this.volume.openRead(INDEX_PATH);
    try {
      for (let segment = this.segmentCount - 1; segment >= 0; segment--) yield summary.read(index, segment);
    } finally {
      index.close();
    }
  }

  *find(id: string): Work<StoredEntry | undefined> {
    const bits = filterBits(id);
    for (const summary of this.summaries()) {
      yield "";
      if (!summary.mayHold(bits)) continue;
      for (const entry of entriesBackward(this.volume, summary.segment)) {
        if (entry?.id === id) return entry;
        yield "";
      }
    }
    return undefined;
  }

  /** Stores a new entry to await approval. It is safe on the card when this ends. */
  *submit(fields: Omit<Entry, "status">, parent: StoredEntry | undefined): Work<Entry> {
    const segment = parent?.segment ?? this.segmentCount - 1;
    if (segment >= 0 && !this.#isCurrent(readSummary(this.volume, segment))) yield* this.load();
    const entry: Entry = { ...fields, status: PENDING };
    const appender = new Appender(this);
    const summary = appender.add(entry, parent);
    appender.flush();
    summary.seal(this.volume, this.volume.stat(segmentPath(summary.segment)));
    this.totals.note({ ...entry, thread: 0, depth: 0 });
    return entry;
  }

  *setStatus(entry: StoredEntry, status: Status): Work {
    const before = readSummary(this.volume, entry.segment);
    before.writeUnsealed(this.volume);
    writeStatus(this.volume, entry, status);
    const after = yield* this.#summarize(entry.segment);
    this.totals.add(before, -1);
    this.totals.add(after, 1);
    if (!before.hasCountryBeyond(after)) return;
    const totals = new Summary(0);
    for (const summary of this.summaries()) {
      totals.add(summary, 1);
      yield "";
    }
    this.totals = totals;
  }

  #isCurrent(summary: Summary): boolean {
    return summary.isSealedFor(this.volume.stat(segmentPath(summary.segment)));
  }

  /** Also wipes the text of deleted entries, which finishes a deletion that a power cut interrupted. */
  *#summarize(segment: number): Work<Summary> {
    const summary = new Summary(segment);
    const isListed = new Uint8Array(THREADS_PER_SEGMENT);
    let damagedLines = 0;
    for (const entry of entriesBackward(this.volume, segment)) {
      if (entry) {
        if (entry.status === DELETED) wipeText(this.volume, entry);
        if (entry.status === APPROVED) isListed[entry.thread] = 1;
        if (entry.depth === 0 && isListed[entry.thread]) summary.noteListedThread();
        summary.note(entry);
      } else damagedLines++;
      yield "";
    }
    const path = segmentPath(segment);
    if (damagedLines > 0)
      this.#core.log.write("guestbook", `${path}: skipped ${damagedLines} damaged line(s)`);
    summary.writeUnsealed(this.volume);
    summary.seal(this.volume, this.volume.stat(path));
    return summary;
  }
}
