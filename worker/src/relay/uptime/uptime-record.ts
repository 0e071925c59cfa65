import * as v from "valibot";
import type { Outage, UptimeReport } from "#shared/uptime";
import type { Clock } from "../../common/clock.ts";
import { Stored } from "../../common/stored.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import type { Maintenance } from "../maintenance/maintenance.ts";
import { addOutage, recordStart, type Span, summarize, TallySchema, toSeconds } from "./tally.ts";

const MAX_LISTED_OUTAGES = 50;

const LedgerSchema = v.object({
  since: v.number(),
  /** Kept beside the outages' rows, so that a report reads one row however often the link has dropped. */
  tally: TallySchema,
  ongoing: v.optional(v.object({ start: v.number(), maintenanceUntil: v.number() })),
});
type Ledger = v.InferOutput<typeof LedgerSchema>;

function spanUntil(end: number, { start, maintenanceUntil }: NonNullable<Ledger["ongoing"]>): Span {
  return { start, plannedEnd: Math.max(start, Math.min(maintenanceUntil, end)), end };
}

function describe({ start, plannedEnd, end }: Span): Outage {
  return {
    start: new Date(start).toISOString(),
    end: new Date(end).toISOString(),
    down_s: toSeconds(end - plannedEnd),
    maintenance_s: toSeconds(plannedEnd - start),
  };
}

export interface UptimeOptions {
  readonly storage: DurableObjectStorage;
  readonly clock: Clock;
  readonly link: Pick<ChipLink, "isUp">;
  readonly maintenance: Pick<Maintenance, "until">;
}

/** Each time that the chip was away, from its last sign of life to its next link. */
export class UptimeRecord implements LinkListener {
  readonly #options: UptimeOptions;
  readonly #sql: SqlStorage;
  readonly #stored: Stored<Ledger>;

  constructor(options: UptimeOptions) {
    this.#options = options;
    this.#sql = options.storage.sql;
    this.#stored = new Stored(options.storage, "uptime/1", LedgerSchema);
    this.#sql.exec(`CREATE TABLE IF NOT EXISTS outages_1 (
      "end" INTEGER PRIMARY KEY, start INTEGER NOT NULL, plannedEnd INTEGER NOT NULL)`);
  }

  onLinkDown(heardAt: number): void {
    const record = this.#stored.read() ?? { since: heardAt, tally: new Map() };
    const ongoing = { start: heardAt, maintenanceUntil: this.#options.maintenance.until };
    this.#stored.write({ ...record, ongoing });
  }

  onLinkUp(): void {
    const now = this.#options.clock.now();
    const record = this.#stored.read();
    if (!record) this.#stored.write({ since: now, tally: new Map() });
    if (!record?.ongoing) return;
    const span = spanUntil(now, record.ongoing);
    this.#stored.write({ since: record.since, tally: addOutage(record.tally, span) });
    this.#sql.exec("INSERT OR IGNORE INTO outages_1 VALUES (?, ?, ?)", span.end, span.start, span.plannedEnd);
    this.#sql.exec('DELETE FROM outages_1 WHERE "end" < ?', recordStart(now));
  }

  /** The percentage of the days on record for which the chip was there. Null until it has linked. */
  availability(): number | null {
    return this.#summary().availability;
  }

  report(): UptimeReport {
    const { online, since, availability, days, ongoing } = this.#summary();
    const query = 'SELECT * FROM outages_1 WHERE "end" >= ? ORDER BY "end" DESC LIMIT ?';
    const ended = this.#sql.exec<Span>(query, recordStart(this.#options.clock.now()), MAX_LISTED_OUTAGES);
    const outages = [
      ...(ongoing ? [{ ...describe(ongoing), end: null }] : []),
      ...ended.toArray().map(describe),
    ];
    return { since, online, availability, days, outages: outages.slice(0, MAX_LISTED_OUTAGES) };
  }

  #summary(): Omit<UptimeReport, "outages"> & { ongoing: Span | undefined } {
    // This comes first, as it may start an outage.
    const online = this.#options.link.isUp();
    const now = this.#options.clock.now();
    const record = this.#stored.read();
    const ongoing = record?.ongoing && spanUntil(now, record.ongoing);
    const tally = record?.tally ?? new Map();
    const since = record ? new Date(record.since).toISOString() : null;
    return {
      online,
      since,
      ongoing,
      ...summarize(ongoing ? addOutage(tally, ongoing) : tally, record?.since, now),
    };
  }
}
