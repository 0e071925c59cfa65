import { type Context, Hono } from "hono";
import * as v from "valibot";
import {
  type BackupStep,
  GROUP_COUNT,
  GROUP_DIGEST_BYTES,
  LOOKS_BLANK_STATUS,
  NOWHERE_STATUS,
} from "#shared/backup-calls";
import { isSha256, isSnapshotDate } from "#shared/backup-manifest";
import { within } from "../../common/clock.ts";
import { Stored } from "../../common/stored.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import type { Outbox } from "../mail/outbox.ts";
import { checkHealth } from "./bucket.ts";
import { Publisher } from "./publisher.ts";
import { messageOf, Refusal } from "./refusal.ts";
import { restoreRoutes } from "./restore-routes.ts";
import { type Destination, type Heading, Run } from "./run.ts";
import { ToBucket } from "./to-bucket.ts";
import { ToMail } from "./to-mail.ts";
import { BackupWatch, type WatchOptions } from "./watch.ts";

/** Shorter than the time after which either end resets a silent stream. */
const MAX_WAIT_MS = 20_000;

const BeginSchema = v.object({
  date: v.pipe(v.string(), v.check(isSnapshotDate)),
  at: v.pipe(v.string(), v.maxLength(40)),
  site: v.pipe(v.string(), v.maxLength(64)),
  force: v.optional(v.literal("1")),
  /** The owner has restored this card. An older Worker, whose `force` keeps nothing, passes over it. */
  restored: v.optional(v.literal("1")),
  length: v.literal(String(GROUP_COUNT * GROUP_DIGEST_BYTES)),
});
const FileSchema = v.object({
  sha256: v.custom<string>(isSha256),
  length: v.pipe(v.string(), v.digits(), v.transform(Number)),
});
const FailureSchema = v.object({ reason: v.string() });
/** How the last publishing ended: with a snapshot, or with the reason why not. */
const OutcomeSchema = v.union([
  v.object({
    next: v.literal("done"),
    to: v.picklist(["r2", "mail"]),
    date: v.string(),
    files: v.number(),
    bytes: v.number(),
  }),
  v.string(),
]);

export interface BackupsOptions extends WatchOptions {
  readonly bucket: R2Bucket | undefined;
  readonly outbox: Pick<Outbox, "send" | "sendAtMostEvery" | "canMail">;
  readonly link: Pick<ChipLink, "chip">;
}

const fieldsOf = (c: Context): object => ({ ...c.req.query(), length: c.req.header("content-length") });
const bodyOf = (c: Context): ReadableStream => c.req.raw.body ?? new Blob([]).stream();

/** The relay's end of backups and restores. Mount `services()` at the root of the chip's services. */
export class Backups implements LinkListener {
  readonly #options: BackupsOptions;
  readonly #watch: BackupWatch;
  readonly #outcome: Stored<v.InferOutput<typeof OutcomeSchema>>;
  readonly #publisher: Publisher | undefined;
  #run: Run | undefined;

  constructor(options: BackupsOptions) {
    const { bucket } = options;
    this.#options = options;
    this.#watch = new BackupWatch(options);
    this.#outcome = new Stored(options.storage, "backup-outcome/1", OutcomeSchema);
    this.#publisher =
      bucket &&
      new Publisher({
        ...options,
        bucket,
        onCommitted: (committed) => {
          this.#outcome.write(committed);
          this.#watch.succeeded();
        },
        onFailed: (reason) => {
          this.#outcome.write(reason);
          this.#watch.failed(reason);
        },
      });
  }

  services(): Hono {
    const snapshots = restoreRoutes(
      () => this.#requireBucket(),
      () => this.#publisher?.busyWith,
    );
    return new Hono()
      .basePath("/backups")
      .post("/begin", (c) => this.#begin(c))
      .post("/list", (c) => this.#step((run) => run.list(bodyOf(c))))
      .post("/file", (c) => {
        const { length, sha256 } = v.parse(FileSchema, fieldsOf(c));
        return this.#step((run) => run.receive(bodyOf(c), length, sha256));
      })
      .post("/gone", () => this.#step((run) => run.forget()))
      .post("/wait", async (c) => c.json(await this.#wait()))
      .post("/healthcheck", async (c) => {
        await checkHealth(this.#requireBucket());
        return c.json({ pass: true, detail: "The bucket took a write, a read and a delete." });
      })
      .route("/snapshots", snapshots)
      .onError((error) => {
        const status = error instanceof Refusal ? error.status : v.isValiError(error) ? 400 : 502;
        return new Response(messageOf(error), { status });
      });
  }

  onLinkUp(): void {
    this.onLinkDown();
    if (this.#options.bucket || this.#options.outbox.canMail) this.#watch.expect();
  }

  onLinkDown(): void {
    if (this.#run) this.#watch.failed("The link to the chip dropped.");
    this.#run = undefined;
  }

  onLinkEvent(name: string, data: unknown): void {
    // A chip that lost the link while it waited is turned away until its snapshot is written, which is no failure.
    if (name !== "backup-failed" || !v.is(FailureSchema, data) || this.#publisher?.busyWith) return;
    this.#run = undefined;
    this.#watch.failed(messageOf(data.reason));
  }

  #requireBucket(): R2Bucket {
    if (this.#options.bucket) return this.#options.bucket;
    throw new Refusal(
      NOWHERE_STATUS,
      "The Worker has no R2 bucket bound as BACKUP. Turn on R2 at Cloudflare, and run chipsite deploy.",
    );
  }

  #openDestination(heading: Heading, isForced: boolean): Destination {
    const { bucket, outbox } = this.#options;
    if (bucket && this.#publisher) {
      return new ToBucket(bucket, this.#publisher, heading, isForced, (files) => this.#watch.leftOut(files));
    }
    if (outbox.canMail) return new ToMail(outbox, () => this.#watch.succeeded());
    throw new Refusal(
      NOWHERE_STATUS,
      "The Worker has neither an R2 bucket nor mail, so there are no backups. Turn on R2 at Cloudflare, and run chipsite deploy.",
    );
  }

  async #begin(c: Context): Promise<Response> {
    const { date, at, site, force, restored } = v.parse(BeginSchema, fieldsOf(c));
    const digests = await c.req.raw.bytes();
    if (this.#publisher?.busyWith)
      throw new Refusal(503, "The last backup is still being written. The chip tries again by itself.");
    const heading = {
      generated_at: at,
      firmware: this.#options.link.chip?.firmware ?? "",
      date,
      site_id: site,
    };
    this.#run = new Run(heading, this.#openDestination(heading, Boolean(force ?? restored)));
    return this.#step((run) => run.compare(digests));
  }

  async #step(advance: (run: Run) => Promise<BackupStep>): Promise<Response> {
    const run = this.#run;
    if (!run)
      throw new Refusal(409, "The Worker was restarted during the backup. The chip tries again by itself.");
    let step: BackupStep | undefined;
    try {
      step = await advance(run);
      return Response.json(step);
    } catch (error) {
      if (error instanceof Refusal && error.status === LOOKS_BLANK_STATUS) this.#watch.held(error.message);
      throw error;
    } finally {
      if (run === this.#run && step?.next !== "list" && step?.next !== "file") this.#run = undefined;
    }
  }

  async #wait(): Promise<BackupStep> {
    const publisher = this.#publisher;
    if (publisher?.busyWith) await within(this.#options.clock, MAX_WAIT_MS, publisher.ended.wait());
    if (publisher?.busyWith) return { next: "wait" };
    const outcome = this.#outcome.read() ?? "No backup has been made.";
    if (typeof outcome === "string") throw new Refusal(502, outcome);
    return outcome;
  }
}
