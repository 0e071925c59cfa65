import * as v from "valibot";
import type { ChannelStatus, MailStatus } from "#shared/edge-services";
import type { Clock } from "../../common/clock.ts";
import type { MailEnv } from "../../common/env.ts";
import { oneLine } from "../../common/one-line.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import type { SiteProfile } from "../site/site-profile.ts";
import { type Alert, type ChannelName, MAX_ATTACHMENT_BYTES } from "./alert.ts";
import { openChannels } from "./channels.ts";
import { type Delivery, DeliveryQueue } from "./queue.ts";
import { Throttle } from "./throttle.ts";

export const TEST_KIND = "test";
export const MAX_WAITING_PER_CHANNEL = 50;
const GIVE_UP_AFTER_MS = 3 * DAY_MS;
const SCHEDULE = "outbox";
const CHANNEL_NAMES = ["mail", "webhook"] as const;
const FIRST_RETRY_MS = MINUTE_MS / 4;
const LONGEST_RETRY_MS = HOUR_MS;
/** The other schedules wait while these run. */
const ATTEMPTS_PER_ALARM = 4;
/** Three results fit in one message to the chip, whatever their characters. */
const MAX_DETAIL_CHARACTERS = 120;

const ResultSchema = v.nullable(
  v.object({ at: v.number(), kind: v.string(), pass: v.boolean(), detail: v.string() }),
);
const ResultsSchema = v.object({ mail: ResultSchema, webhook: ResultSchema, test: ResultSchema });
type Results = v.InferOutput<typeof ResultsSchema>;

export interface OutboxOptions {
  readonly storage: DurableObjectStorage;
  readonly env: MailEnv;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly site: Pick<SiteProfile, "facts">;
  /** `status()` has changed. */
  onChange(): void;
}

/** The oldest of the commonest kind, so that a flood of one kind pushes out no other. */
function leastMissed(waiting: readonly Delivery[]): Delivery | undefined {
  return [...Map.groupBy(waiting, ({ kind }) => kind).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** Alerts wait here, durably, until mail and the webhook have each taken them. */
export class Outbox {
  readonly #options: OutboxOptions;
  readonly #channels: ReturnType<typeof openChannels>;
  readonly #queue: DeliveryQueue;
  readonly #results: Stored<Results>;
  readonly #throttle: Throttle;

  constructor(options: OutboxOptions) {
    const { storage, env, scheduler } = options;
    this.#options = options;
    this.#channels = openChannels(env);
    this.#queue = new DeliveryQueue(storage.sql);
    this.#results = new Stored(storage, "mail-results/1", ResultsSchema);
    this.#throttle = new Throttle(storage, this.canMail);
    scheduler.define(SCHEDULE, () => this.#deliverDue());
  }

  /** Whether mail is set up. The webhook takes no attachments. */
  get canMail(): boolean {
    return this.#channels.mail !== undefined;
  }

  /** Queues an alert. Returns false if nothing is set up to carry it; throws if its attachment is too large. */
  send(alert: Alert): boolean {
    if (alert.attachment && alert.attachment.bytes.length > MAX_ATTACHMENT_BYTES) {
      throw new RangeError(`An attachment may have ${MAX_ATTACHMENT_BYTES} bytes at most.`);
    }
    const names = CHANNEL_NAMES.filter(
      (name) => this.#channels[name] && (name === "mail" || !alert.attachment),
    );
    if (names.length === 0) return false;
    const { clock, scheduler, onChange } = this.#options;
    const queued = { ...alert, id: crypto.randomUUID(), raisedAt: clock.now() };
    for (const name of names) {
      const waiting = this.#waitingFor(name);
      const dropped = waiting.length >= MAX_WAITING_PER_CHANNEL && leastMissed(waiting);
      if (dropped) this.#queue.remove(dropped);
      this.#queue.add(name, queued);
    }
    scheduler.set(SCHEDULE, queued.raisedAt);
    onChange();
    return true;
  }

  /** When `sendAtMostEvery` next takes a kind: `intervalMs` after the last, or later if it has used up its mails. */
  allowedAt(kind: string, intervalMs: number): number {
    return this.#throttle.allowedAt(kind, intervalMs);
  }

  /** As `send`, but drops the alert and returns false before `allowedAt`. */
  sendAtMostEvery(intervalMs: number, alert: Alert): boolean {
    const now = this.#options.clock.now();
    if (now < this.allowedAt(alert.kind, intervalMs) || !this.send(alert)) return false;
    this.#throttle.charge(alert.kind, now);
    return true;
  }

  /** Forgets the undelivered alerts of a kind, for when newer word replaces them. */
  withdraw(kind: string): void {
    for (const delivery of this.#queue.list()) if (delivery.kind === kind) this.#queue.remove(delivery);
  }

  status(): MailStatus {
    const results = this.#readResults();
    const channel = (name: ChannelName): ChannelStatus => ({
      configured: this.#channels[name] !== undefined,
      waiting: this.#waitingFor(name).length,
      last: results[name],
    });
    const now = this.#options.clock.now();
    return { now, mail: channel("mail"), webhook: channel("webhook"), test: results.test };
  }

  /** Shows the owner why a test could not even be tried. */
  failTest(detail: string): void {
    const test = { at: this.#options.clock.now(), kind: TEST_KIND, pass: false, detail };
    this.#results.write({ ...this.#readResults(), test });
    this.#options.onChange();
  }

  #waitingFor(name: ChannelName): Delivery[] {
    return this.#queue.list().filter(({ channel }) => channel === name);
  }

  #readResults(): Results {
    return this.#results.read() ?? { mail: null, webhook: null, test: null };
  }

  async #deliverDue(): Promise<number | undefined> {
    const now = this.#options.clock.now();
    // The channels run side by side, so that one that hangs does not delay the other.
    await Promise.all(
      CHANNEL_NAMES.map(async (name) => {
        for (let attempts = 0; attempts < ATTEMPTS_PER_ALARM; attempts++) {
          const next = this.#waitingFor(name).find(({ dueAt }) => dueAt <= now);
          if (!next) return;
          await this.#attempt(next);
        }
      }),
    );
    const dueTimes = this.#queue.list().map(({ dueAt }) => dueAt);
    return dueTimes.length > 0 ? Math.min(...dueTimes) : undefined;
  }

  async #attempt(delivery: Delivery): Promise<void> {
    const { clock, site } = this.#options;
    const channel = this.#channels[delivery.channel];
    try {
      if (!channel) throw new Error("Its settings have been removed");
      const detail = await channel(
        { ...delivery, attachment: this.#queue.attachmentOf(delivery) },
        site.facts,
      );
      this.#queue.remove(delivery);
      this.#record(delivery, true, detail);
    } catch (error) {
      const isHopeless = !channel || clock.now() - delivery.raisedAt >= GIVE_UP_AFTER_MS;
      const delayMs = Math.min(FIRST_RETRY_MS * 2 ** delivery.failures, LONGEST_RETRY_MS);
      if (isHopeless) this.#queue.remove(delivery);
      else this.#queue.postpone(delivery, clock.now() + delayMs);
      const reason = error instanceof Error ? error.message : String(error);
      console.warn(`A "${delivery.kind}" alert was not delivered: ${reason}`);
      this.#record(delivery, false, isHopeless ? `Given up: ${reason}` : reason);
    }
  }

  #record({ channel, kind }: Delivery, pass: boolean, detail: string): void {
    const result = {
      at: this.#options.clock.now(),
      kind,
      pass,
      detail: oneLine(detail, MAX_DETAIL_CHARACTERS),
    };
    // A test has passed only when every channel has taken it.
    const isTestResult =
      kind === TEST_KIND && !(pass && this.#queue.list().some((left) => left.kind === kind));
    this.#results.write({ ...this.#readResults(), [channel]: result, ...(isTestResult && { test: result }) });
    this.#options.onChange();
  }
}
