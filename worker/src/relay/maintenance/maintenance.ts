import { Hono } from "hono";
import * as v from "valibot";
import { MAINTENANCE_PATH, MAX_MAINTENANCE_CHARACTERS, MAX_MAINTENANCE_MINUTES } from "#shared/edge-services";
import type { Clock } from "../../common/clock.ts";
import type { Notice } from "../../common/notices/notice.ts";
import { oneLine } from "../../common/one-line.ts";
import { Stored } from "../../common/stored.ts";
import { MINUTE_MS } from "../../common/time.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import { readJson } from "../link/read-json.ts";

const OrderSchema = v.object({
  minutes: v.pipe(v.number(), v.minValue(0), v.maxValue(MAX_MAINTENANCE_MINUTES)),
  message: v.string(),
});
const WindowSchema = v.object({ until: v.number(), message: v.string() });
type Window = v.InferOutput<typeof WindowSchema>;

/** The owner's maintenance window. Only its end is stored, so it expires with no alarm. */
export class Maintenance implements LinkListener {
  readonly #link: Pick<ChipLink, "sendEvent">;
  readonly #clock: Clock;
  readonly #stored: Stored<Window>;
  #loaded: Window | undefined;

  constructor(storage: DurableObjectStorage, link: Pick<ChipLink, "sendEvent">, clock: Clock) {
    this.#link = link;
    this.#clock = clock;
    this.#stored = new Stored(storage, "maintenance/1", WindowSchema);
  }

  /** When the latest window ends or ended; 0 if there is none. */
  get until(): number {
    return this.#window.until;
  }

  get isActive(): boolean {
    return this.until > this.#clock.now();
  }

  /** What visitors get instead of the site, while there is maintenance. */
  notice(): Notice | undefined {
    const retryAfterMs = this.until - this.#clock.now();
    if (retryAfterMs <= 0) return undefined;
    const minutes = Math.ceil(retryAfterMs / MINUTE_MS);
    return {
      status: 503,
      title: "Down for maintenance",
      text: `The site should be back within ${minutes === 1 ? "a minute" : `${minutes} minutes`}.`,
      quote: this.#window.message,
      retryAfterMs,
      tone: "wait",
      // The owner may finish early.
      holdMs: Math.min(retryAfterMs, MINUTE_MS),
    };
  }

  /** The service through which the chip starts and ends maintenance. */
  services(): Hono {
    return new Hono().put(MAINTENANCE_PATH, async (c) => {
      const { minutes, message } = await readJson(c.req.raw, OrderSchema);
      const until = this.#clock.now() + Math.round(minutes * MINUTE_MS);
      this.#loaded =
        minutes > 0
          ? { until, message: oneLine(message, MAX_MAINTENANCE_CHARACTERS) }
          : { until: 0, message: "" };
      this.#stored.write(this.#loaded);
      this.#tellChip();
      return c.body(null, 204);
    });
  }

  onLinkEvent(name: string): void {
    if (name === "site") this.#tellChip();
  }

  get #window(): Window {
    this.#loaded ??= this.#stored.read() ?? { until: 0, message: "" };
    return this.#loaded;
  }

  #tellChip(): void {
    this.#link.sendEvent("maintenance", { now: this.#clock.now(), ...this.#window });
  }
}
