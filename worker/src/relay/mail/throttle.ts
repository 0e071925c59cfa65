import * as v from "valibot";
import { Stored } from "../../common/stored.ts";
import { HOUR_MS } from "../../common/time.ts";

/** Each kind has this many mails in reserve, and gets one back in each `REFILL_MS`. */
const RESERVE = 12;
const REFILL_MS = 3 * HOUR_MS;

const UsesSchema = v.map(v.string(), v.object({ lastAt: v.number(), refilledAt: v.number() }));

/**
 * Spaces out the alerts of each kind. Where they are mailed it rations them too: a kind that never stops would
 * otherwise spend the mail service's quota, and the alert that matters would be refused.
 */
export class Throttle {
  readonly #stored: Stored<v.InferOutput<typeof UsesSchema>>;
  readonly #isRationed: boolean;

  constructor(storage: DurableObjectStorage, isRationed: boolean) {
    this.#stored = new Stored(storage, "mail-throttles/2", UsesSchema);
    this.#isRationed = isRationed;
  }

  /** The earliest time for the next alert of a kind. It may be past. */
  allowedAt(kind: string, intervalMs: number): number {
    const use = this.#stored.read()?.get(kind);
    return use ? Math.max(use.lastAt + intervalMs, use.refilledAt - (RESERVE - 1) * REFILL_MS) : 0;
  }

  charge(kind: string, now: number): void {
    const uses = this.#stored.read() ?? new Map();
    const refilledAt = this.#isRationed ? Math.max(uses.get(kind)?.refilledAt ?? 0, now) + REFILL_MS : now;
    this.#stored.write(uses.set(kind, { lastAt: now, refilledAt }));
  }
}
