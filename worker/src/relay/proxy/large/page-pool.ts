import type { Clock } from "../../../common/clock.ts";
import { HOUR_MS } from "../../../common/time.ts";

/** One allocation in memory, and one row in SQLite. */
export const PAGE_BYTES = 512 * 1024;
/** What one slow visitor can hold in memory. */
const READ_BYTES = 64 * 1024;

export const POOL_LIMITS = {
  memoryBytes: 32 * 1024 * 1024,
  rows: 512,
  /** 9,600 a day, a tenth of the Free plan's. */
  writesPerHour: 400,
};

export interface Page {
  readonly size: number;
  readonly isFull: boolean;
  /** The pool has dropped it. */
  onLost(): void;
}

/**
 * Holds the pages of large files: the most recently used in memory, and then full ones in SQLite. Only memory
 * knows whose a row is, so no row is ever deleted, and none is read after an eviction.
 */
export class PagePool {
  readonly #sql: SqlStorage;
  readonly #clock: Clock;
  readonly #limits: typeof POOL_LIMITS;
  /** Both have the least recently used first. */
  readonly #memory = new Map<Page, Uint8Array>();
  readonly #rows = new Map<Page, number>();
  readonly #freeRows: number[] = [];
  #memoryBytes = 0;
  #writes = { hour: 0, count: 0 };

  constructor(sql: SqlStorage, clock: Clock, limits = POOL_LIMITS) {
    this.#sql = sql;
    this.#clock = clock;
    this.#limits = limits;
  }

  /** For a page that is not full. */
  write(page: Page, offset: number, bytes: Uint8Array): void {
    (touch(this.#memory, page) ?? this.#allocate(page)).set(bytes, offset);
  }

  /** Some of the bytes from `start` to `end`, in a buffer of their own. */
  read(page: Page, start: number, end: number): Uint8Array {
    const length = Math.min(end - start, READ_BYTES);
    const bytes = touch(this.#memory, page);
    if (bytes) return bytes.slice(start, start + length);
    const query = "SELECT substr(bytes, ?, ?) AS bytes FROM spooled_pages_v1 WHERE id = ?";
    const row = this.#sql.exec<{ bytes: ArrayBuffer }>(query, start + 1, length, touch(this.#rows, page));
    return new Uint8Array(row.one().bytes);
  }

  free(page: Page): void {
    if (this.#memory.delete(page)) this.#memoryBytes -= page.size;
    const row = this.#rows.get(page);
    if (row !== undefined) this.#freeRows.push(row);
    this.#rows.delete(page);
  }

  #allocate(page: Page): Uint8Array {
    for (const [oldest, bytes] of this.#memory) {
      if (this.#memoryBytes + page.size <= this.#limits.memoryBytes) break;
      this.free(oldest);
      if (!oldest.isFull || !this.#save(oldest, bytes)) oldest.onLost();
    }
    const bytes = new Uint8Array(page.size);
    this.#memory.set(page, bytes);
    this.#memoryBytes += page.size;
    return bytes;
  }

  #save(page: Page, bytes: Uint8Array): boolean {
    const hour = Math.floor(this.#clock.now() / HOUR_MS);
    if (hour !== this.#writes.hour) this.#writes = { hour, count: 0 };
    if (this.#writes.count++ >= this.#limits.writesPerHour) return false;
    const [oldest] = this.#rows.keys();
    if (oldest && this.#rows.size >= this.#limits.rows) {
      this.free(oldest);
      oldest.onLost();
    }
    const row = this.#freeRows.at(-1) ?? this.#rows.size;
    try {
      this.#sql.exec("CREATE TABLE IF NOT EXISTS spooled_pages_v1 (id INTEGER PRIMARY KEY, bytes BLOB)");
      this.#sql.exec("INSERT OR REPLACE INTO spooled_pages_v1 VALUES (?, ?)", row, bytes.buffer);
    } catch (error) {
      console.warn("Part of a large file could not be saved", error);
      return false;
    }
    this.#freeRows.pop();
    this.#rows.set(page, row);
    return true;
  }
}

/** Looks a page up, and moves it to the end. */
function touch<Value>(pages: Map<Page, Value>, page: Page): Value | undefined {
  const value = pages.get(page);
  if (value === undefined) return undefined;
  pages.delete(page);
  pages.set(page, value);
  return value;
}
