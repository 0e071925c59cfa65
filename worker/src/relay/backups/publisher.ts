import * as v from "valibot";
import type { Committed } from "#shared/backup-calls";
import { type Manifest, snapshotPrefix, storedFiles, summarize } from "#shared/backup-manifest";
import type { Clock } from "../../common/clock.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Signal } from "../../common/signal.ts";
import { Stored } from "../../common/stored.ts";
import { MINUTE_MS } from "../../common/time.ts";
import { PLAN_KEY, putFile, putJson, readJson, STAGING_PREFIX } from "./bucket.ts";
import { commitSnapshot, deleteSome, deleteStrays } from "./commit.ts";
import { messageOf } from "./refusal.ts";
import { commitAside, copyAside, type SetAside } from "./set-aside.ts";

const SCHEDULE = "backup-publish";
/** A copy is two subrequests and a deletion three. One invocation may make 1,000. */
export const COPIES_PER_ALARM = 150;
const DELETIONS_PER_ALARM = 50;
/** A copy holds two of the six connections that an invocation may have open. */
const PARALLEL_COPIES = 3;
const MAX_FAILURES = 3;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 10 * MINUTE_MS;
const MAX_UNREADABLE_PATHS = 2000;

interface Copy {
  readonly path: string;
  readonly sha256: string;
  /** The folder that has the bytes. */
  readonly from: string;
}

export interface Plan {
  readonly manifest: Manifest;
  readonly copies: readonly Copy[];
  readonly aside?: SetAside | undefined;
}

const JobSchema = v.object({
  date: v.string(),
  /** The folder holds a snapshot already, so a job that has begun to overwrite it has to finish. */
  isReplacing: v.boolean(),
  /** How many files of the plan's `aside` are copied. Absent once it is whole, or if there is none. */
  copiedAside: v.optional(v.number()),
  copied: v.number(),
  failures: v.number(),
  /** The folders left to delete, once the snapshot is committed. */
  doomed: v.optional(v.array(v.string())),
});
type Job = v.InferOutput<typeof JobSchema>;

const StateSchema = v.object({ job: v.optional(JobSchema), unreadable: v.array(v.string()) });

class MissingObject extends Error {}

/** Tries every item, and then rejects with the first error. */
async function inParallel<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const left = [...items];
  const errors: unknown[] = [];
  const workOn = async (): Promise<void> => {
    for (let item = left.shift(); item; item = left.shift())
      await work(item).catch((error) => errors.push(error));
  };
  await Promise.all(Array.from({ length: PARALLEL_COPIES }, workOn));
  if (errors.length > 0) throw errors[0];
}

export interface PublisherOptions {
  readonly storage: DurableObjectStorage;
  readonly bucket: R2Bucket;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  onCommitted(committed: Committed): void;
  onFailed(reason: string): void;
}

/** The part of a backup that needs no chip: copying, committing and pruning, a bounded batch to each alarm. */
export class Publisher {
  /** Notified when a job ends, either way. */
  readonly ended = new Signal();
  readonly #options: PublisherOptions;
  readonly #stored: Stored<v.InferOutput<typeof StateSchema>>;
  #job: Job | undefined;
  #unreadable: string[];
  #plan: Plan | undefined;

  constructor(options: PublisherOptions) {
    this.#options = options;
    this.#stored = new Stored(options.storage, "backup-job/1", StateSchema);
    const state = this.#stored.read();
    this.#job = state?.job;
    this.#unreadable = state?.unreadable ?? [];
    options.scheduler.define(SCHEDULE, () => this.#work());
  }

  /** The date of the snapshot that is being written. */
  get busyWith(): string | undefined {
    return this.#job?.date;
  }

  /** Files that could not be copied from the bucket, and so have to come from the chip. */
  get unreadablePaths(): readonly string[] {
    return this.#unreadable;
  }

  async begin(plan: Plan, isReplacing: boolean): Promise<void> {
    const { bucket, clock, scheduler } = this.#options;
    await putJson(bucket, PLAN_KEY, plan);
    this.#plan = plan;
    this.#save({
      date: plan.manifest.date,
      isReplacing,
      copiedAside: plan.aside && 0,
      copied: 0,
      failures: 0,
    });
    scheduler.set(SCHEDULE, clock.now());
  }

  #save(job: Job | undefined): void {
    this.#job = job;
    this.#stored.write({ job, unreadable: this.#unreadable });
    if (job) return;
    this.#plan = undefined;
    this.ended.notify();
  }

  async #work(): Promise<number | undefined> {
    const job = this.#job;
    if (!job) return undefined;
    let delayMs = 0;
    try {
      const next = await this.#step(job);
      this.#save(next && { ...next, failures: 0 });
    } catch (error) {
      const failures = job.failures + 1;
      const mustFinish = job.isReplacing && !job.doomed && !(error instanceof MissingObject);
      // What a failed pruning leaves behind goes with the next one.
      if (failures >= MAX_FAILURES && !job.doomed) this.#options.onFailed(messageOf(error));
      this.#save(failures < MAX_FAILURES || mustFinish ? { ...job, failures } : undefined);
      delayMs = Math.min(FIRST_RETRY_MS * 2 ** job.failures, LONGEST_RETRY_MS);
    }
    return this.#job && this.#options.clock.now() + delayMs;
  }

  /** Can be run twice. Returns what is left to do. */
  async #step(job: Job): Promise<Job | undefined> {
    const { bucket, clock, onCommitted } = this.#options;
    if (job.doomed) return this.#prune(job, [...job.doomed]);
    // Only `begin` writes this object.
    this.#plan ??= (await readJson(bucket, PLAN_KEY)) as Plan | undefined;
    if (!this.#plan) throw new MissingObject(`${PLAN_KEY} has been deleted.`);
    const { manifest, copies, aside } = this.#plan;
    if (aside && job.copiedAside !== undefined) {
      const files = storedFiles(aside.manifest).slice(job.copiedAside, job.copiedAside + COPIES_PER_ALARM);
      await inParallel(files, ({ path }) => copyAside(bucket, aside, path));
      if (files.length === 0) await commitAside(bucket, aside);
      return { ...job, copiedAside: files.length > 0 ? job.copiedAside + files.length : undefined };
    }
    const batch = copies.slice(job.copied, job.copied + COPIES_PER_ALARM);
    if (batch.length > 0) {
      await inParallel(batch, (copy) => this.#copy(copy, snapshotPrefix(job.date)));
      return { ...job, copied: job.copied + batch.length };
    }
    const dates = await commitSnapshot(bucket, manifest, clock.now());
    this.#unreadable = [];
    onCommitted({ next: "done", to: "r2", ...summarize(manifest) });
    await deleteStrays(bucket, manifest);
    return { ...job, doomed: [STAGING_PREFIX, ...dates.map(snapshotPrefix)] };
  }

  /** R2's binding has no copy, so the bytes pass through here, and R2 checks their hash again. */
  async #copy({ path, sha256, from }: Copy, folder: string): Promise<void> {
    const { bucket } = this.#options;
    try {
      const object = await bucket.get(from + path);
      if (!object) throw new MissingObject(`${from}${path} has been deleted.`);
      await putFile(bucket, folder + path, object.body, sha256);
    } catch (error) {
      this.#unreadable = [...new Set([...this.#unreadable, path])].slice(-MAX_UNREADABLE_PATHS);
      throw error;
    }
  }

  async #prune(job: Job, doomed: string[]): Promise<Job | undefined> {
    const { bucket } = this.#options;
    for (let count = 0; count < DELETIONS_PER_ALARM && doomed[0]; count++) {
      if (await deleteSome(bucket, doomed[0])) doomed.shift();
    }
    if (doomed.length > 0) return { ...job, doomed };
    await bucket.delete(PLAN_KEY);
    return undefined;
  }
}
