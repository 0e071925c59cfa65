import * as v from "valibot";
import { ResponseHeadSchema } from "../link/schemas.ts";
import type { CopyFacts } from "./copy.ts";

const MAX_STORED_BYTES = 128 * 1024 * 1024;
export const MAX_STORED_COPIES = 500;
/** One row of a body. */
export const PART_BYTES = 256 * 1024;
/** What one slow visitor can hold in memory. */
const READ_BYTES = 64 * 1024;
const MAX_ABSENT_KEYS = 256;

/** These share the `head` column, so that an older Worker can still use the table. */
const DescriptionSchema = v.object({
  ...ResponseHeadSchema.entries,
  reads: v.optional(v.number(), 1),
  usedAt: v.optional(v.number()),
  needs: v.optional(v.array(v.string())),
});

type CopyRow = { key: string; body_id: string; head: string; size: number; stored_at: number };

function toFacts(row: CopyRow): CopyFacts {
  const { reads, usedAt = row.stored_at, needs, ...head } = v.parse(DescriptionSchema, JSON.parse(row.head));
  return { bodyId: row.body_id, head, size: row.size, storedAt: row.stored_at, reads, usedAt, needs };
}

function toRow(key: string, { bodyId, head, size, storedAt, reads, usedAt, needs }: CopyFacts): CopyRow {
  return {
    key,
    body_id: bodyId,
    head: JSON.stringify({ ...head, reads, usedAt, needs }),
    size,
    stored_at: storedAt,
  };
}

/** Last good copies in SQLite, bounded in number and bytes. */
export class CopyTable {
  readonly #storage: DurableObjectStorage;
  readonly #sql: SqlStorage;
  /** The rows that have been read or written, which spares queries. */
  readonly #known = new Map<string, CopyFacts>();
  readonly #absent = new Set<string>();
  #knowsAll = false;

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

  find(key: string): Readonly<CopyFacts> | undefined {
    if (this.#knowsAll || this.#known.has(key) || this.#absent.has(key)) return this.#known.get(key);
    const [row] = this.#sql.exec<CopyRow>("SELECT * FROM copies_v1 WHERE key = ?", key);
    if (row) this.#known.set(key, toFacts(row));
    else if (this.#absent.add(key).size > MAX_ABSENT_KEYS) this.#absent.clear();
    return this.#known.get(key);
  }

  all(): ReadonlyMap<string, Readonly<CopyFacts>> {
    if (this.#knowsAll) return this.#known;
    for (const row of this.#sql.exec<CopyRow>("SELECT * FROM copies_v1"))
      this.#known.set(row.key, toFacts(row));
    this.#knowsAll = true;
    return this.#known;
  }

  /** Some bytes from `offset` on. Throws if the copy has been replaced or evicted meanwhile. */
  read(bodyId: string, offset: number, maxBytes = READ_BYTES): Uint8Array {
    const query = "SELECT substr(bytes, ?, ?) AS bytes FROM copy_parts_v1 WHERE body_id = ? AND part = ?";
    const place = [(offset % PART_BYTES) + 1, maxBytes, bodyId, Math.floor(offset / PART_BYTES)];
    return new Uint8Array(this.#sql.exec<{ bytes: ArrayBuffer }>(query, ...place).one().bytes);
  }

  /** Replaces the copy of `key`. To make room it evicts keys in the order of `rank`, and returns those. */
  save(key: string, copy: CopyFacts, body: Uint8Array, rank: () => string[]): string[] {
    const evicted = this.#chooseEvicted(key, body.length, rank);
    const row = toRow(key, copy);
    this.#storage.transactionSync(() => {
      for (const old of [key, ...evicted]) this.#deleteRows(old);
      const cells = [key, row.body_id, row.head, row.size, row.stored_at];
      this.#sql.exec("INSERT INTO copies_v1 VALUES (?, ?, ?, ?, ?)", ...cells);
      for (let part = 0; part * PART_BYTES < body.length; part++) {
        const bytes = body.slice(part * PART_BYTES, (part + 1) * PART_BYTES).buffer;
        this.#sql.exec("INSERT INTO copy_parts_v1 VALUES (?, ?, ?)", copy.bodyId, part, bytes);
      }
    });
    for (const old of evicted) this.#known.delete(old);
    this.#known.set(key, toFacts(row));
    return evicted;
  }

  /** For a saved copy whose head, reads or needs have changed. */
  update(key: string, copy: CopyFacts): void {
    const row = toRow(key, copy);
    this.#sql.exec("UPDATE copies_v1 SET head = ? WHERE key = ?", row.head, key);
    this.#known.set(key, toFacts(row));
  }

  delete(key: string): void {
    this.#storage.transactionSync(() => this.#deleteRows(key));
    this.#known.delete(key);
  }

  #deleteRows(key: string): void {
    const copy = this.find(key);
    if (!copy) return;
    this.#sql.exec("DELETE FROM copies_v1 WHERE key = ?", key);
    this.#sql.exec("DELETE FROM copy_parts_v1 WHERE body_id = ?", copy.bodyId);
  }

  #chooseEvicted(key: string, bytes: number, rank: () => string[]): string[] {
    const sizes = new Map([...this.all()].map(([other, { size }]) => [other, size])).set(key, bytes);
    let excessBytes = [...sizes.values()].reduce((sum, size) => sum + size, -MAX_STORED_BYTES);
    if (excessBytes <= 0 && sizes.size <= MAX_STORED_COPIES) return [];
    const ranked = rank().filter((other) => other !== key);
    // Where bytes are short, no number of pages would make the room that one large file does.
    const large = excessBytes > 0 ? ranked.filter((other) => (sizes.get(other) ?? 0) > PART_BYTES) : [];
    const evicted: string[] = [];
    for (const other of new Set([...large, ...ranked])) {
      if (excessBytes <= 0 && sizes.size - evicted.length <= MAX_STORED_COPIES) break;
      evicted.push(other);
      excessBytes -= sizes.get(other) ?? 0;
    }
    return evicted;
  }
}
