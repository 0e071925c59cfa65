import type { ResponseHead } from "@chipsite/shared/messages";
import { freshForMs, isImmutableAsset } from "../../common/cache/policy.ts";
import type { Clock } from "../../common/clock.ts";
import { HOUR_MS } from "../../common/time.ts";
import { CopyTable, PART_BYTES, type StoredCopy } from "./copy-table.ts";

const MAX_MEMORY_BYTES = 16 * 1024 * 1024;
/** Charged for each copy on top of its body, which also bounds their number. */
const OVERHEAD_BYTES = 4096;
/** Small copies beyond this stay in memory only, so that no visitor can spend the day's rows. */
const MAX_SAVES_PER_HOUR = 100;

/** Some bytes of a body, from `offset` on. */
export type ReadBody = (offset: number) => Uint8Array;

export interface Copy {
  head: ResponseHead;
  readonly size: number;
  /** A small body is in memory, and a large one is read from SQLite piece by piece. */
  readonly body: Uint8Array | ReadBody;
  /** When the chip last sent or confirmed it. */
  checkedAt: number;
  freshUntil: number;
  usedAt: number;
}

function memoryCost({ body }: Copy): number {
  return OVERHEAD_BYTES + (body instanceof Uint8Array ? body.length : 0);
}

/**
 * The last good copy of each URL. Freshness is kept in memory only: confirming or expiring a copy writes no
 * row, and after an eviction every copy is revalidated once.
 */
export class CopyStore {
  readonly #table: CopyTable;
  readonly #clock: Clock;
  /** Least recently used first. */
  readonly #memory = new Map<string, Copy>();
  #memoryBytes = 0;
  #saves = { hour: 0, count: 0 };

  constructor(storage: DurableObjectStorage, clock: Clock) {
    this.#table = new CopyTable(storage);
    this.#clock = clock;
  }

  find(key: string): Copy | undefined {
    const copy = this.#memory.get(key) ?? this.#load(key);
    if (copy) this.#remember(key, copy);
    return copy;
  }

  isFresh(key: string, copy: Copy): boolean {
    return this.#clock.now() < copy.freshUntil || isImmutableAsset(key, copy.head.headers["cache-control"]);
  }

  /** The new copy is out of date until it is confirmed. */
  put(key: string, head: ResponseHead, body: Uint8Array): Copy {
    const stored = { bodyId: crypto.randomUUID(), head, size: body.length, storedAt: this.#clock.now() };
    const isLarge = body.length > PART_BYTES;
    if (isLarge || this.#isWorthSaving(key, head, body)) {
      for (const evicted of this.#table.save(key, stored, body, (other) => this.#rank(other))) {
        this.#forget(evicted);
      }
    }
    // A small body may be a view into a much longer message.
    const copy = this.#toCopy(stored, isLarge ? undefined : body.slice());
    this.#remember(key, copy);
    return copy;
  }

  confirm(copy: Copy): void {
    copy.checkedAt = this.#clock.now();
    copy.freshUntil = copy.checkedAt + freshForMs(copy.head.headers);
  }

  delete(key: string): void {
    this.#forget(key);
    this.#table.delete(key);
  }

  /** Has every copy under `prefix` revalidated before it is next served. */
  expire(prefix: string): void {
    for (const [key, copy] of this.#memory) if (key.startsWith(prefix)) copy.freshUntil = 0;
  }

  #isWorthSaving(key: string, head: ResponseHead, body: Uint8Array): boolean {
    const known = this.#load(key);
    const isSameBody = known?.body instanceof Uint8Array && isSame(known.body, body);
    if (isSameBody && known.head.headers.etag === head.headers.etag) return false;
    const hour = Math.floor(this.#clock.now() / HOUR_MS);
    if (hour !== this.#saves.hour) this.#saves = { hour, count: 0 };
    // Half of the allowance is kept for URLs that have no copy yet and that a visitor cannot invent.
    const allowance = known || key.includes("?") ? MAX_SAVES_PER_HOUR / 2 : MAX_SAVES_PER_HOUR;
    if (this.#saves.count >= allowance) return false;
    this.#saves.count++;
    return true;
  }

  /** Searches and other URLs with a query go first, then whatever has not been asked for longest. */
  #rank(key: string): number {
    return key.includes("?") ? -1 : (this.#memory.get(key)?.usedAt ?? 0);
  }

  #load(key: string): Copy | undefined {
    const stored = this.#table.find(key);
    if (!stored) return undefined;
    if (stored.size > PART_BYTES) return this.#toCopy(stored, undefined);
    const body = stored.size > 0 ? this.#table.read(stored.bodyId, 0, PART_BYTES) : new Uint8Array();
    return this.#toCopy(stored, body);
  }

  #toCopy({ bodyId, head, size, storedAt }: StoredCopy, bytes: Uint8Array | undefined): Copy {
    const body = bytes ?? ((offset: number) => this.#table.read(bodyId, offset));
    return { head, size, body, checkedAt: storedAt, freshUntil: 0, usedAt: storedAt };
  }

  #remember(key: string, copy: Copy): void {
    this.#forget(key);
    copy.usedAt = this.#clock.now();
    this.#memory.set(key, copy);
    this.#memoryBytes += memoryCost(copy);
    for (const oldest of this.#memory.keys()) {
      if (this.#memoryBytes <= MAX_MEMORY_BYTES) break;
      this.#forget(oldest);
    }
  }

  #forget(key: string): void {
    const copy = this.#memory.get(key);
    if (copy) this.#memoryBytes -= memoryCost(copy);
    this.#memory.delete(key);
  }
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
