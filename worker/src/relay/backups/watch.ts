import * as v from "valibot";
import { nameSkipped, type SkippedFile } from "#shared/backup-manifest";
import type { Clock } from "../../common/clock.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { DAY_MS, formatMoment, HOUR_MS } from "../../common/time.ts";
import type { Outbox } from "../mail/outbox.ts";

const SCHEDULE = "backup-overdue";
const MAX_NAMED_FILES = 50;
const OVERDUE_AFTER_MS = 2 * DAY_MS;

export interface WatchOptions {
  readonly storage: DurableObjectStorage;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly outbox: Pick<Outbox, "send" | "sendAtMostEvery">;
}

/** Tells the owner when backups fail, are held back or stop coming. */
export class BackupWatch {
  readonly #options: WatchOptions;
  readonly #succeededAt: Stored<number>;

  constructor(options: WatchOptions) {
    this.#options = options;
    this.#succeededAt = new Stored(options.storage, "backup-succeeded/1", v.number());
    options.scheduler.define(SCHEDULE, () => {
      options.outbox.send({
        kind: "backup-overdue",
        subject: "The backup is overdue",
        text: `There has been no backup for more than 48 hours. ${this.#describeLast()}`,
      });
      return options.clock.now() + DAY_MS;
    });
  }

  /** A chip has linked, so backups are due from now on. */
  expect(): void {
    const { scheduler, clock } = this.#options;
    if (scheduler.dueAt(SCHEDULE) === undefined) scheduler.set(SCHEDULE, clock.now() + OVERDUE_AFTER_MS);
  }

  succeeded(): void {
    const { scheduler, clock } = this.#options;
    this.#succeededAt.write(clock.now());
    scheduler.set(SCHEDULE, clock.now() + OVERDUE_AFTER_MS);
  }

  failed(reason: string): void {
    this.#options.outbox.sendAtMostEvery(HOUR_MS, {
      kind: "backup-failed",
      subject: "A backup failed",
      text: `The reason: ${reason}\n\nIt will be tried again. ${this.#describeLast()}`,
    });
  }

  held(reason: string): void {
    this.#options.outbox.sendAtMostEvery(HOUR_MS, {
      kind: "backup-held",
      subject: "Backups are on hold: the card looks blank",
      text: `${reason}\n\nBoth are in the admin panel. Until then no snapshot is written or deleted.`,
    });
  }

  leftOut(files: readonly SkippedFile[]): void {
    this.#options.outbox.sendAtMostEvery(0, {
      kind: "backup-incomplete",
      subject: "The backup leaves something out",
      text: [
        ...nameSkipped(files, MAX_NAMED_FILES),
        "",
        "Keep a copy elsewhere. This is said only once.",
      ].join("\n"),
    });
  }

  #describeLast(): string {
    const at = this.#succeededAt.read();
    return at === undefined
      ? "None has succeeded yet."
      : `The last good one was made at ${formatMoment(at)}.`;
  }
}
