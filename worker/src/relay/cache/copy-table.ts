import type { ResponseHead } from "@chipsite/shared/messages";
import * as v from "valibot";
import { ResponseHeadSchema } from "../link/schemas.ts";

const MAX_STORED_BYTES = 128 * 1024 * 1024;
export const MAX_STORED_COPIES = 500;
/** One row of a body. */
export const PART_BYTES = 256 * 1024;
/** What one slow visitor can hold in memory. */
const READ_BYTES = 64 * 1024;
const MAX_ABSENT_KEYS = 256;

export interface StoredCopy {
  readonly bodyId: string;
  readonly head: ResponseHead;
  readonly size: number;
  readonly storedAt: number;
}

type CopyRow = { key: string; body_id: string; head: string; size: number; stored_at: number };

/** Last good copies in SQLite, bounded in number and bytes. */
export class CopyTable {
  readonly #storage: DurableObjectStorage;
  readonly #sql: SqlStorage;
  /** Spares a query on each request for a URL that is never kept. */
  readonly #absent = new Set<string>();

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    this.#sql = storage.sql;
    // WITHOUT ROWID spares the separate index, whose rows count toward the quota too.
    this.#sql.exec(`
      CREATE TABLE IF NOT EXISTS copies_v1 (
        key TEXT PRIMARY KEY, body_id TEXT NOT NULL, head TEXT NOT NULL,
        size INTEGER NOT NULL, stored_at INTEGER NOT NULL) WITHOUT ROWID;
      CREATE TABLE IF NOT EXISTS copy_parts_v1 (
        body_id TEXT, part INTEGER, bytes BLOB NOT NULL, PRIMARY KEY (body_id, part))`);
  }

  find(key: string): StoredCopy | undefined {
    if (this.#absent.has(key)) return undefined;
    const [row] = this.#sql.exec<CopyRow>("SELECT * FROM copies_v1 WHERE key = ?", key);
    if (!row) {
      if (this.#absent.size >= MAX_ABSENT_KEYS) this.#absent.clear();
      this.#absent.add(key);
      return undefined;
    }
    const head = v.parse(ResponseHeadSchema, JSON.parse(row.head));
    return { bodyId: row.body_id, head, size: row.size, storedAt: row.stored_at };
  }

  /** Some bytes from `offset` on. Throws if the copy has been replaced or evicted meanwhile. */
  read(bodyId: string, offset: number, maxBytes = READ_BYTES): Uint8Array {
    const query = "SELECT substr(bytes, ?, ?) AS bytes FROM copy_parts_v1 WHERE body_id = ? AND part = ?";
    const place = [(offset % PART_BYTES) + 1, maxBytes, bodyId, Math.floor(offset / PART_BYTES)];
    return new Uint8Array(this.#sql.exec<{ bytes: ArrayBuffer }>(query, ...place).one().bytes);
  }

  /** Replaces the copy of `key`. To make room it evicts the lowest `rank` first, and returns those keys. */
  save(key: string, copy: StoredCopy, body: Uint8Array, rank: (key: string) => number): string[] {
    this.#absent.delete(key);
    return this.#storage.transactionSync(() => {
      this.delete(key);
      const evicted = this.#makeRoom(body.length, rank);
      const row = [key, copy.bodyId, JSON.stringify(copy.head), copy.size, copy.storedAt];
      this.#sql.exec("INSERT INTO copies_v1 VALUES (?, ?, ?, ?, ?)", ...row);
      for (let part = 0; part * PART_BYTES < body.length; part++) {
        const bytes = body.slice(part * PART_BYTES, (part + 1) * PART_BYTES).buffer;
        this.#sql.exec("INSERT INTO copy_parts_v1 VALUES (?, ?, ?)", copy.bodyId, part, bytes);
      }
      return evicted;
    });
  }

  delete(key: string): void {
    const query = "DELETE FROM copies_v1 WHERE key = ? RETURNING body_id";
    for (const row of this.#sql.exec<Pick<CopyRow, "body_id">>(query, key).toArray()) {
      this.#sql.exec("DELETE FROM copy_parts_v1 WHERE body_id = ?", row.body_id);
    }
  }

  #makeRoom(bytes: number, rank: (key: string) => number): string[] {
    const query = "SELECT key, size FROM copies_v1 ORDER BY stored_at";
    const rows = this.#sql.exec<Pick<CopyRow, "key" | "size">>(query).toArray();
    let total = rows.reduce((sum, row) => sum + row.size, bytes);
    const evicted: string[] = [];
    for (const { key, size } of rows.sort((a, b) => rank(a.key) - rank(b.key))) {
      if (total <= MAX_STORED_BYTES && rows.length - evicted.length < MAX_STORED_COPIES) break;
      this.delete(key);
      evicted.push(key);
      total -= size;
    }
    return evicted;
  }
}
