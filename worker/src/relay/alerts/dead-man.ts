import * as v from "valibot";
import type { Clock } from "../../common/clock.ts";
import type { DeadManEnv } from "../../common/env.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { formatDuration, formatMoment, HOUR_MS } from "../../common/time.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import type { Outbox } from "../mail/outbox.ts";
import type { Maintenance } from "../maintenance/maintenance.ts";

const SCHEDULE = "dead-man";
const OFFLINE_KIND = "offline";
const DEFAULT_HOURS = 6;
const MAX_HOURS = 720;

export interface DeadManOptions {
  readonly storage: DurableObjectStorage;
  readonly env: DeadManEnv;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly link: Pick<ChipLink, "chip" | "isUp">;
  readonly outbox: Outbox;
  readonly maintenance: Pick<Maintenance, "until">;
}

/** How long the chip may be silent. A setting that makes no sense must not switch the alert off. */
export function patienceMs({ DEADMAN_HOURS }: DeadManEnv): number {
  const hours = Number(String(DEADMAN_HOURS).replace(",", "."));
  return Math.ceil((hours > 0 && hours < MAX_HOURS ? hours : DEFAULT_HOURS) * HOUR_MS);
}

/** Tells the owner once when the chip has been silent too long, and once when it is back. */
export class DeadMan implements LinkListener {
  readonly #options: DeadManOptions;
  /** The start of the outage that the owner has been told of. */
  readonly #reported: Stored<number | null>;

  constructor(options: DeadManOptions) {
    this.#options = options;
    this.#reported = new Stored(options.storage, "dead-man/1", v.nullable(v.number()));
    options.scheduler.define(SCHEDULE, () => this.#check());
  }

  onLinkDown(heardAt: number): void {
    this.#options.scheduler.set(SCHEDULE, this.#dueAt(heardAt));
  }

  onLinkUp(): void {
    const { scheduler, outbox, clock } = this.#options;
    scheduler.set(SCHEDULE, undefined);
    const heardAt = this.#reported.read();
    if (!heardAt) return;
    this.#reported.write(null);
    // A retry could otherwise deliver "offline" after "back".
    outbox.withdraw(OFFLINE_KIND);
    const now = clock.now();
    outbox.send({
      kind: "recovered",
      subject: "The chip is back online",
      text: `The chip linked again at ${formatMoment(now)}, after ${formatDuration(now - heardAt)} away.`,
    });
  }

  #dueAt(heardAt: number): number {
    return Math.max(heardAt + patienceMs(this.#options.env), this.#options.maintenance.until);
  }

  #check(): number | undefined {
    const { link, outbox, clock } = this.#options;
    if (link.isUp() || !link.chip || this.#reported.read()) return undefined;
    const { heardAt } = link.chip;
    const now = clock.now();
    if (now < this.#dueAt(heardAt)) return this.#dueAt(heardAt);
    const isSent = outbox.send({
      kind: OFFLINE_KIND,
      subject: "The chip is offline",
      text:
        `Nothing has been heard from the chip for ${formatDuration(now - heardAt)}, since ${formatMoment(heardAt)}.\n\n` +
        "Check its power and its Wi-Fi. One more message will follow when it is back.",
    });
    if (isSent) this.#reported.write(heardAt);
    return undefined;
  }
}
