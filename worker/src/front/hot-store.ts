import * as v from "valibot";
import type { Clock } from "../common/clock.ts";

export const FRESH_MS = 1000;
/** While one request fetches the next copy, the others get the last for this much longer. */
export const GRACE_MS = 1000;
const MAX_BYTES = 8 * 1024 * 1024;
/** Charged for each copy on top of its body, which also bounds their number. */
const OVERHEAD_BYTES = 4096;
const DESCRIPTION_HEADER = "x-description";

const DescriptionSchema = v.object({
  headers: v.record(v.string(), v.string()),
  page: v.optional(v.string()),
  storedAt: v.number(),
});

export interface HotCopy extends v.InferOutput<typeof DescriptionSchema> {
  readonly body: Uint8Array;
}

/** Copies that live for a second: in this isolate's memory, and for its neighbours in the Cache API. */
export class HotStore {
  readonly #clock: Clock;
  readonly #memory = new Map<string, { readonly copy: HotCopy; isBeingReplaced: boolean }>();
  #bytes = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** A caller who gets nothing is expected to `put` the next copy. */
  async find(url: string): Promise<HotCopy | undefined> {
    const held = this.#memory.get(url);
    if (held) {
      if (this.#ageOf(held.copy) < FRESH_MS + (held.isBeingReplaced ? GRACE_MS : 0)) return held.copy;
      held.isBeingReplaced = true;
    }
    const copy = await readShared(url).catch(() => undefined);
    if (!copy || this.#ageOf(copy) >= FRESH_MS) return undefined;
    const latest = this.#memory.get(url)?.copy;
    if (latest && latest.storedAt > copy.storedAt) return latest;
    this.#hold(url, copy);
    return copy;
  }

  async put(url: string, copy: HotCopy): Promise<void> {
    // A slow body can end after that of a later answer.
    if (copy.storedAt < (this.#memory.get(url)?.copy.storedAt ?? 0)) return;
    this.#hold(url, copy);
    const { body, ...description } = copy;
    const headers = {
      "cache-control": `max-age=${FRESH_MS / 1000}`,
      [DESCRIPTION_HEADER]: encodeURIComponent(JSON.stringify(description)),
    };
    await caches.default.put(url, new Response(body, { headers }));
  }

  #ageOf({ storedAt }: HotCopy): number {
    return this.#clock.now() - storedAt;
  }

  // Whatever is hot is back within a second, so a full store simply starts again.
  #hold(url: string, copy: HotCopy): void {
    const replaced = this.#memory.get(url)?.copy;
    this.#bytes += copy.body.length - (replaced ? replaced.body.length : -OVERHEAD_BYTES);
    if (this.#bytes > MAX_BYTES) {
      this.#memory.clear();
      this.#bytes = copy.body.length + OVERHEAD_BYTES;
    }
    this.#memory.set(url, { copy, isBeingReplaced: false });
  }
}

async function readShared(url: string): Promise<HotCopy | undefined> {
  const response = await caches.default.match(url);
  if (!response) return undefined;
  const description = JSON.parse(decodeURIComponent(response.headers.get(DESCRIPTION_HEADER) ?? ""));
  return { ...v.parse(DescriptionSchema, description), body: await response.bytes() };
}
