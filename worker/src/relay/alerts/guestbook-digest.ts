import { Hono } from "hono";
import * as v from "valibot";
import { WAITING_ENTRIES_PATH, type WaitingEntries, type WaitingEntry } from "#shared/edge-services";
import { UNKNOWN_COUNTRY } from "#shared/messages";
import type { Clock } from "../../common/clock.ts";
import { oneLine } from "../../common/one-line.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { MINUTE_MS } from "../../common/time.ts";
import { readJson } from "../link/read-json.ts";
import type { Alert } from "../mail/alert.ts";
import type { Outbox } from "../mail/outbox.ts";
import type { SiteProfile } from "../site/site-profile.ts";

const KIND = "guestbook";
const DIGEST_INTERVAL_MS = 5 * MINUTE_MS;
/** Further entries are only counted. */
const MAX_QUOTED_ENTRIES = 50;
/** Twice as many as may wait on the chip. */
const MAX_REMEMBERED_IDS = 2000;
const MAX_FIELD_CHARACTERS = 256;
const SCHEDULE = "guestbook-digest";

const FieldSchema = v.pipe(
  v.string(),
  v.transform((text) => oneLine(text, MAX_FIELD_CHARACTERS)),
);
const EntriesSchema = v.array(
  v.object({
    id: FieldSchema,
    country: FieldSchema,
    name: FieldSchema,
    message: FieldSchema,
    reply_to: FieldSchema,
  }),
);
const ReportSchema = v.object({ entries: EntriesSchema, counts: v.object({ new: v.number() }) });
const DigestSchema = v.object({
  seenIds: v.array(v.string()),
  quoted: EntriesSchema,
  newCount: v.number(),
  waitingCount: v.number(),
});
type Digest = v.InferOutput<typeof DigestSchema>;

/** Every line with a visitor's text is marked as quoted, so none can pass for the site's own words. */
function quote({ name, country, message, reply_to }: WaitingEntry): string {
  const origin = country === UNKNOWN_COUNTRY ? "" : ` (${country})`;
  return `> ${name}${origin} ${reply_to ? "replied" : "wrote"}:\n> ${message}`;
}

function compose({ quoted, newCount, waitingCount }: Digest, adminUrl: string): Alert {
  const paragraphs = quoted.map(quote);
  if (newCount > quoted.length) paragraphs.push(`… and ${newCount - quoted.length} more.`);
  if (waitingCount > newCount) paragraphs.push(`${waitingCount} entries are waiting in all.`);
  paragraphs.push(`Approve or deny in the admin panel, on the chip's own network: ${adminUrl}`);
  const subject = `${newCount} new guestbook ${newCount === 1 ? "entry is" : "entries are"} waiting`;
  return { kind: KIND, subject, text: paragraphs.join("\n\n") };
}

export interface GuestbookDigestOptions {
  readonly storage: DurableObjectStorage;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly site: Pick<SiteProfile, "facts">;
  readonly outbox: Outbox;
}

/** Tells the owner of each waiting entry once, in at most one alert every five minutes. */
export class GuestbookDigest {
  readonly #options: GuestbookDigestOptions;
  readonly #stored: Stored<Digest>;

  constructor(options: GuestbookDigestOptions) {
    this.#options = options;
    this.#stored = new Stored(options.storage, "guestbook-digest/1", DigestSchema);
    options.scheduler.define(SCHEDULE, () => this.#send());
  }

  /** The service to which the chip reports waiting entries, as often as it likes. */
  services(): Hono {
    return new Hono().post(WAITING_ENTRIES_PATH, async (c) => {
      this.#gather(await readJson(c.req.raw, ReportSchema));
      return c.body(null, 204);
    });
  }

  #gather({ entries, counts }: WaitingEntries): void {
    const digest = this.#stored.read() ?? { seenIds: [], quoted: [], newCount: 0, waitingCount: 0 };
    // They come newest first.
    const unseen = entries.filter(({ id }) => !digest.seenIds.includes(id)).reverse();
    if (unseen.length === 0) return;
    this.#stored.write({
      seenIds: [...digest.seenIds, ...unseen.map(({ id }) => id)].slice(-MAX_REMEMBERED_IDS),
      quoted: [...digest.quoted, ...unseen].slice(0, MAX_QUOTED_ENTRIES),
      newCount: digest.newCount + unseen.length,
      waitingCount: counts.new,
    });
    const { scheduler, clock, outbox } = this.#options;
    scheduler.set(SCHEDULE, Math.max(clock.now(), outbox.allowedAt(KIND, DIGEST_INTERVAL_MS)));
  }

  #send(): number | undefined {
    const { outbox, site, clock } = this.#options;
    const digest = this.#stored.read();
    if (!digest?.newCount) return undefined;
    const allowedAt = outbox.allowedAt(KIND, DIGEST_INTERVAL_MS);
    if (clock.now() < allowedAt) return allowedAt;
    outbox.sendAtMostEvery(DIGEST_INTERVAL_MS, compose(digest, site.facts.adminUrl));
    this.#stored.write({ ...digest, quoted: [], newCount: 0 });
    return undefined;
  }
}
