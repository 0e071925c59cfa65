import { isCount, loadState, saveState } from "../../base/card-format/state-file.ts";
import type { Core } from "../../base/core.ts";
import { isFile } from "../../base/storage/files.ts";
import { TypedFile } from "../../base/storage/typed-file.ts";
import type { Work } from "../../base/work.ts";
import type { Entry } from "../../site/guestbook/entry.ts";
import { Appender } from "../../site/guestbook/store/appender.ts";
import type { EntryStore } from "../../site/guestbook/store/entry-store.ts";
import { GUESTBOOK_FOLDER } from "../../site/guestbook/store/segments.ts";
import { parseRow } from "./row.ts";

/** The others are what a power cut in the middle of HelloESP's own rewrite leaves in place of the first. */
const SOURCES = Object.freeze([
  "/guestbook.csv",
  "/guestbook.bak",
  "/guestbook.csv.bak",
  "/guestbook.tmp",
  "/guestbook.csv.tmp",
]);
const PROGRESS_PATH = `${GUESTBOOK_FOLDER}/import.json`;
const MAX_ROW_LENGTH = 600;
const ROWS_PER_CHECKPOINT = 500;

type ImportCore = Pick<Core, "board" | "log" | "storage">;

interface Progress {
  /** How many rows and bytes have been dealt with. Rows after them may have been too. */
  row: number;
  offset: number;
  /** The guestbook had entries before the import began, so any row may be among them. */
  isMerging: boolean;
  isDone: boolean;
}

class Importer {
  readonly #core: ImportCore;
  readonly #store: EntryStore;
  readonly #appender: Appender;
  readonly #source: string;
  readonly #progress: Progress;
  /** Rows are stored in order, so after a power cut only those up to the first missing one need looking up. */
  #isCatchingUp = true;
  #lastId = "";

  constructor(core: ImportCore, store: EntryStore, source: string, progress: Progress) {
    this.#core = core;
    this.#store = store;
    this.#appender = new Appender(store);
    this.#source = source;
    this.#progress = progress;
  }

  *run(file: TypedFile): Work {
    const progress = this.#progress;
    this.#checkpoint();
    file.position = progress.offset;
    for (let row = file.read(); row !== undefined; row = file.read()) {
      while (!file.endedLine) {
        row = (row + (file.read() ?? "")).slice(0, MAX_ROW_LENGTH + 1);
        yield "";
      }
      progress.row++;
      if (row.length > MAX_ROW_LENGTH) this.#report("skipped: it is too long");
      else if (/[^\s,;]/.test(row)) {
        const entry = parseRow(row, this.#core.board.crypto);
        if (typeof entry === "string") this.#report(`skipped: ${entry}`);
        else yield* this.#add(entry);
      }
      progress.offset = file.position;
      if (progress.row % ROWS_PER_CHECKPOINT === 0) this.#checkpoint();
      yield "";
    }
    progress.isDone = true;
    this.#checkpoint();
    this.#core.log.write("import", `${this.#source}: finished after ${progress.row} rows`);
  }

  *#add(entry: Entry): Work {
    // Twin rows would share an id. They are neighbours, unless they have no time to tell them apart.
    const mayBeTwin = entry.id === this.#lastId || entry.time === "unknown";
    this.#lastId = entry.id;
    const mayBeStored = this.#isCatchingUp || this.#progress.isMerging || mayBeTwin;
    if (mayBeStored || entry.reply_to) this.#appender.flush();
    if (mayBeStored && (yield* this.#store.find(entry.id))) return;
    this.#isCatchingUp = false;
    const parent = entry.reply_to ? yield* this.#store.find(entry.reply_to) : undefined;
    if (entry.reply_to && !parent) this.#report("starts a thread: the entry that it replies to is missing");
    if (`${entry.name}${entry.message}`.includes("\ufffd")) this.#report("has bytes that are not UTF-8");
    this.#appender.add(entry, parent);
  }

  #checkpoint(): void {
    this.#appender.flush();
    saveState(this.#core, PROGRESS_PATH, this.#progress);
  }

  #report(what: string): void {
    this.#core.log.write("import", `${this.#source} row ${this.#progress.row} ${what}`);
  }
}

/** Copies HelloESP's guestbook into a loaded store, once. Says whether it ran, and the store needs loading again. */
export function* importHelloEsp(core: ImportCore, store: EntryStore): Work<boolean> {
  const source = SOURCES.find((path) => isFile(store.volume, path));
  if (!source) return false;
  const saved = loadState<Progress>(
    core,
    PROGRESS_PATH,
    (state) => isCount(state.offset) && isCount(state.row),
  );
  if (saved?.isDone) return false;
  const progress = saved ?? { row: 0, offset: 0, isMerging: store.segmentCount > 0, isDone: false };
  const file = store.volume.openRead(source);
  try {
    yield* new Importer(core, store, source, progress).run(new TypedFile(file));
  } finally {
    file.close();
  }
  return true;
}
