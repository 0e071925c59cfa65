import { joinBytes } from "../../common/bytes.ts";
import type { Attachment, ChannelName, QueuedAlert } from "./alert.ts";

/** A SQLite value may be 2 MB at most. */
const PART_BYTES = 1024 * 1024;

/** One alert on its way through one channel. */
export type Delivery = {
  readonly number: number;
  readonly channel: ChannelName;
  readonly id: string;
  readonly kind: string;
  readonly subject: string;
  readonly text: string;
  readonly raisedAt: number;
  readonly filename: string | null;
  readonly mimetype: string | null;
  readonly failures: number;
  readonly dueAt: number;
};

/** The outbox's rows. */
export class DeliveryQueue {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`
      CREATE TABLE IF NOT EXISTS outbox_1 (
        number INTEGER PRIMARY KEY, channel TEXT NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL,
        subject TEXT NOT NULL, text TEXT NOT NULL, raisedAt INTEGER NOT NULL, filename TEXT, mimetype TEXT,
        failures INTEGER NOT NULL, dueAt INTEGER NOT NULL);
      CREATE TABLE IF NOT EXISTS outbox_parts_1 (
        id TEXT NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (id, start))`);
  }

  /** Oldest first. */
  list(): Delivery[] {
    return this.#sql.exec<Delivery>("SELECT * FROM outbox_1 ORDER BY number").toArray();
  }

  add(channel: ChannelName, { id, kind, subject, text, raisedAt, attachment }: QueuedAlert): void {
    const file = [attachment?.filename ?? null, attachment?.mimetype ?? null];
    const values = [channel, id, kind, subject, text, raisedAt, ...file, raisedAt];
    this.#sql.exec("INSERT INTO outbox_1 VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?)", ...values);
    for (let start = 0; attachment && start < attachment.bytes.length; start += PART_BYTES) {
      const part = attachment.bytes.slice(start, start + PART_BYTES);
      this.#sql.exec("INSERT INTO outbox_parts_1 VALUES (?, ?, ?)", id, start, part.buffer);
    }
  }

  attachmentOf({ id, filename, mimetype }: Delivery): Attachment | undefined {
    if (filename === null || mimetype === null) return undefined;
    const query = "SELECT bytes FROM outbox_parts_1 WHERE id = ? ORDER BY start";
    const parts = this.#sql.exec<{ bytes: ArrayBuffer }>(query, id).toArray();
    return { filename, mimetype, bytes: joinBytes(parts.map(({ bytes }) => new Uint8Array(bytes))) };
  }

  // SQLite gives a deleted row's number to the next one, which can happen during an attempt. So these match the id too.
  postpone({ number, id }: Delivery, dueAt: number): void {
    const query = "UPDATE outbox_1 SET failures = failures + 1, dueAt = ? WHERE number = ? AND id = ?";
    this.#sql.exec(query, dueAt, number, id);
  }

  remove({ number, id, filename }: Delivery): void {
    this.#sql.exec("DELETE FROM outbox_1 WHERE number = ? AND id = ?", number, id);
    if (filename !== null) this.#sql.exec("DELETE FROM outbox_parts_1 WHERE id = ?", id);
  }
}
