import { Hono } from "hono";
import * as v from "valibot";
import { AUDIENCE_PATH } from "#shared/audience";
import { encodeJsonFrame, FrameType } from "#shared/frames";
import { isRecord } from "#shared/json";
import { CONSOLE_LENGTH, MAX_MESSAGE_TO_CHIP_BYTES } from "#shared/limits";
import { isChipsVisit, type PageView, type ViewBatch } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import type { Reader } from "../../common/reader.ts";
import { Stored } from "../../common/stored.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import { countReader, describeMonth, MonthsSchema, monthAt } from "./audience.ts";

/** However many views there are, one row is written and one batch is made in this time at most. */
export const FLUSH_INTERVAL_MS = 2000;
const RESEND_INTERVAL_MS = 10_000;
const MAX_COUNTRIES_PER_BATCH = 40;

const ViewsSchema = v.array(
  v.object({
    time: v.number(),
    country: v.string(),
    method: v.string(),
    path: v.string(),
    status: v.number(),
  }),
);
const LedgerSchema = v.object({
  visits: v.map(v.string(), v.number()),
  recent: ViewsSchema,
  /** In this row, so that they cost none of their own. */
  months: v.fallback(MonthsSchema, () => []),
  batch: v.optional(
    v.object({ id: v.string(), visits: v.array(v.tuple([v.string(), v.number()])), recent: ViewsSchema }),
  ),
});
type Ledger = v.InferOutput<typeof LedgerSchema>;

function fitsInMessage(data: ViewBatch): boolean {
  return encodeJsonFrame(FrameType.event, 0, { name: "views", data }).length <= MAX_MESSAGE_TO_CHIP_BYTES;
}

/** Moves as much out of the ledger as one message holds. Visits that do not fit stay for the next batch. */
function takeBatch(ledger: Ledger): Ledger["batch"] {
  const visits = [...ledger.visits].slice(0, MAX_COUNTRIES_PER_BATCH);
  for (const [country] of visits) ledger.visits.delete(country);
  const batch = { id: crypto.randomUUID().slice(-12), visits, recent: ledger.recent.splice(0) };
  while (!fitsInMessage(batch)) batch.recent.shift();
  return batch;
}

/** Counts page views, and hands the chip exactly once those that it has not counted itself. */
export class ViewLedger implements LinkListener {
  readonly #state: DurableObjectState;
  readonly #link: Pick<ChipLink, "isUp" | "sendEvent">;
  readonly #clock: Clock;
  readonly #stored: Stored<Ledger>;
  readonly #ledger: Ledger;
  #flushedAt = 0;
  #sentAt = 0;
  #isFlushPending = false;

  constructor(state: DurableObjectState, link: Pick<ChipLink, "isUp" | "sendEvent">, clock: Clock) {
    this.#state = state;
    this.#link = link;
    this.#clock = clock;
    this.#stored = new Stored(state.storage, "views/1", LedgerSchema);
    this.#ledger = this.#stored.read() ?? { visits: new Map(), recent: [], months: [] };
  }

  record(view: PageView, reader: Reader, isCountedByChip: boolean): void {
    const { visits, recent, months } = this.#ledger;
    if (view.method === "GET") {
      countReader(months, monthAt(this.#clock.now()), view.path, reader);
      if (reader.kind === "arriving" && !(isCountedByChip && isChipsVisit(view)))
        visits.set(view.country, (visits.get(view.country) ?? 0) + 1);
    }
    if (!isCountedByChip && recent.push(view) > CONSOLE_LENGTH) recent.shift();
    this.#flushSoon();
  }

  services(): Hono {
    return new Hono()
      .get(AUDIENCE_PATH, (c) => {
        const month = monthAt(this.#clock.now(), c.req.query("month") === "last" ? 1 : 0);
        return c.json(describeMonth(this.#ledger.months, month));
      })
      .delete(AUDIENCE_PATH, (c) => {
        this.#ledger.months = [];
        this.#stored.write(this.#ledger);
        return c.body(null, 204);
      });
  }

  onLinkUp(): void {
    this.#send();
    this.#continue();
  }

  onLinkEvent(name: string, data: unknown): void {
    if (name === "views-counted" && isRecord(data) && data.id === this.#ledger.batch?.id) {
      // Not worth a row: if the batch is repeated after an eviction, the chip knows its id.
      this.#ledger.batch = undefined;
      this.#continue();
    } else if (name === "stats") {
      if (this.#clock.now() - this.#sentAt >= RESEND_INTERVAL_MS) this.#send();
      this.#continue();
    }
  }

  get #hasUnbatchedViews(): boolean {
    return this.#ledger.visits.size > 0 || this.#ledger.recent.length > 0;
  }

  #continue(): void {
    if (!this.#ledger.batch && this.#hasUnbatchedViews) this.#flushSoon();
  }

  // The pending timer keeps the object in memory until the row is written.
  #flushSoon(): void {
    if (this.#isFlushPending) return;
    const delayMs = this.#flushedAt + FLUSH_INTERVAL_MS - this.#clock.now();
    if (delayMs <= 0) {
      this.#flush();
      return;
    }
    this.#isFlushPending = true;
    const due = new Promise<void>((resolve) => this.#clock.after(delayMs, resolve));
    this.#state.waitUntil(due.then(() => this.#flush()));
  }

  #flush(): void {
    this.#isFlushPending = false;
    this.#flushedAt = this.#clock.now();
    const isNewBatch = !this.#ledger.batch && this.#hasUnbatchedViews && this.#link.isUp();
    if (isNewBatch) this.#ledger.batch = takeBatch(this.#ledger);
    // The runtime holds the message back until the row is durable, so a batch never changes once sent.
    this.#stored.write(this.#ledger);
    if (isNewBatch) this.#send();
  }

  #send(): void {
    if (this.#ledger.batch && this.#link.sendEvent("views", this.#ledger.batch)) {
      this.#sentAt = this.#clock.now();
    }
  }
}
