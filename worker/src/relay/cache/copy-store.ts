import type { ResponseHead } from "#shared/messages";
import { freshForMs, isImmutableAsset } from "../../common/cache/policy.ts";
import type { Clock } from "../../common/clock.ts";
import { HOUR_MS } from "../../common/time.ts";
import { WriteAllowance, type WriteKind } from "./allowance.ts";
import type { Copy, CopyFacts } from "./copy.ts";
import { CopyMemory } from "./copy-memory.ts";
import { CopyTable, PART_BYTES } from "./copy-table.ts";
import { Doubts } from "./doubts.ts";
import { HOME_KEY, rankCopies, readsAt } from "./ranking.ts";

/** A copy's reads are saved when they have grown by this factor, and else once an hour. */
const READS_GROWTH = 1.5;

/**
 * The newest copy of each URL. A saved copy is never older than the one in memory, unless it is doubted.
 * Freshness is kept in memory only, so after an eviction every copy is revalidated once.
 */
export class CopyStore {
  readonly doubts: Doubts;
  readonly #table: CopyTable;
  readonly #memory = new CopyMemory();
  readonly #allowance: WriteAllowance;
  readonly #clock: Clock;

  constructor(storage: DurableObjectStorage, clock: Clock) {
    this.doubts = new Doubts(storage);
    this.#table = new CopyTable(storage);
    this.#allowance = new WriteAllowance(clock);
    this.#clock = clock;
  }

  find(key: string): Copy | undefined {
    const copy = this.#memory.copies.get(key) ?? this.#load(key);
    if (copy) this.#memory.remember(key, copy);
    return copy;
  }

  /** `find`, for a visitor. */
  use(key: string): Copy | undefined {
    const copy = this.find(key);
    if (!copy) return undefined;
    const now = this.#clock.now();
    copy.reads = readsAt(copy, now) + 1;
    copy.usedAt = now;
    const saved = this.#table.find(key);
    if (saved?.bodyId !== copy.bodyId) this.secure(key, copy);
    else if (copy.reads >= saved.reads * READS_GROWTH || now - saved.usedAt >= HOUR_MS) {
      if (this.#allowance.take("facts", key)) this.saveFacts(key, copy);
    }
    return copy;
  }

  isDoubted({ bodyId }: CopyFacts): boolean {
    return this.doubts.ids.has(bodyId);
  }

  isFresh(key: string, copy: Copy): boolean {
    if (this.isDoubted(copy)) return false;
    return this.#clock.now() < copy.freshUntil || isImmutableAsset(key, copy.head.headers["cache-control"]);
  }

  /** Whether `put` would keep a body of this size now. */
  takes(key: string, size: number): boolean {
    return size <= PART_BYTES || this.#allowance.has("large", key, partsOf(size));
  }

  /** The new copy is out of date until it is confirmed. A large one that cannot be saved is not kept. */
  put(key: string, head: ResponseHead, bytes: Uint8Array): Copy | undefined {
    const old = this.find(key);
    if (old?.body instanceof Uint8Array && isSame(old.body, bytes)) return this.renew(key, old, head);
    const now = this.#clock.now();
    const use = { reads: old?.reads ?? 1, usedAt: old?.usedAt ?? now };
    const facts = { bodyId: crypto.randomUUID(), head, size: bytes.length, storedAt: now, ...use };
    const isLarge = bytes.length > PART_BYTES;
    // A small body may be a view into a much longer message.
    const copy = this.#toCopy(facts, isLarge ? undefined : bytes.slice());
    const kind = isLarge ? "large" : writeKind(key, old !== undefined);
    const mayWrite = this.#allowance.take(kind, key, partsOf(bytes.length));
    const isSaved = mayWrite && this.#save(key, copy, bytes);
    if (!isSaved) this.delete(key);
    if (isLarge && !isSaved) return undefined;
    this.#memory.remember(key, copy);
    return copy;
  }

  /** The chip has vouched for the body, and sent this head with it. */
  renew(key: string, copy: Copy, head: ResponseHead): Copy {
    const hasChanged = describe(head) !== describe(copy.head);
    copy.head = head;
    this.doubts.remove(copy.bodyId);
    if (!hasChanged || this.#table.find(key)?.bodyId !== copy.bodyId) return copy;
    if (!this.#allowance.take("in use", key) || !this.saveFacts(key, copy)) this.#unsave(key);
    return copy;
  }

  confirm(copy: Copy): void {
    copy.checkedAt = this.#clock.now();
    copy.freshUntil = copy.checkedAt + freshForMs(copy.head.headers);
  }

  /** Saves a copy that has proved to be of use, if it is in memory only. */
  secure(key: string, copy: Copy, kind = writeKind(key, true)): void {
    if (this.#table.find(key)?.bodyId === copy.bodyId || !(copy.body instanceof Uint8Array)) return;
    if (this.#allowance.take(kind, key)) this.#save(key, copy, copy.body);
  }

  /** The chip has gone, and memory will not outlast the object. */
  saveForOutage(): void {
    const inUse = [...this.#memory.copies].filter(([, { reads }]) => reads > 1);
    for (const [key, copy] of inUse.sort((a, b) => b[1].reads - a[1].reads)) {
      if (this.#memory.copies.has(key)) this.secure(key, copy, "outage");
    }
    this.doubts.save();
  }

  saveFacts(key: string, copy: Copy): boolean {
    return this.#table.find(key)?.bodyId === copy.bodyId && attempt(() => this.#table.update(key, copy));
  }

  delete(key: string): void {
    this.#memory.forget(key);
    this.#unsave(key);
  }

  /** Has these copies revalidated before they are next served, unless the chip cannot answer. */
  expire(covers: (key: string) => boolean): void {
    for (const [key, copy] of this.#memory.copies) if (covers(key)) copy.freshUntil = 0;
  }

  /** None of these copies is served again until the chip has vouched for it. Returns whether that is saved. */
  doubt(covers: (key: string) => boolean): boolean {
    for (const key of this.#memory.copies.keys()) if (covers(key)) this.#memory.forget(key);
    for (const [key, { bodyId }] of this.#table.all()) if (covers(key)) this.doubts.add(bodyId);
    return this.doubts.save();
  }

  /** Most worth keeping first. */
  doubtedKeys(): string[] {
    if (this.doubts.ids.size === 0) return [];
    const saved = this.#table.all();
    const keys = new Map([...saved].map(([key, { bodyId }]) => [bodyId, key]));
    for (const bodyId of this.doubts.ids) if (!keys.has(bodyId)) this.doubts.remove(bodyId);
    const doubted = new Set([...this.doubts.ids].map((bodyId) => keys.get(bodyId)));
    return this.#rank()
      .reverse()
      .filter((key) => doubted.has(key));
  }

  /** Returns whether storage took it. */
  clear(): boolean {
    for (const key of [...this.#memory.copies.keys(), ...this.#table.all().keys()]) this.delete(key);
    return this.#table.all().size === 0;
  }

  #save(key: string, copy: Copy, bytes: Uint8Array): boolean {
    return attempt(() => {
      for (const evicted of this.#table.save(key, copy, bytes, () => this.#rank()))
        this.#memory.forget(evicted);
    });
  }

  #unsave(key: string): void {
    const saved = this.#table.find(key);
    if (saved && !attempt(() => this.#table.delete(key))) this.doubts.add(saved.bodyId);
  }

  #rank(): string[] {
    const copies = new Map(this.#table.all());
    for (const [key, saved] of copies) copies.set(key, this.#memory.copies.get(key) ?? saved);
    return rankCopies(copies, this.#clock.now());
  }

  #load(key: string): Copy | undefined {
    const saved = this.#table.find(key);
    if (!saved) return undefined;
    if (saved.size > PART_BYTES) return this.#toCopy(saved, undefined);
    return this.#toCopy(
      saved,
      saved.size > 0 ? this.#table.read(saved.bodyId, 0, PART_BYTES) : new Uint8Array(),
    );
  }

  #toCopy(facts: CopyFacts, bytes: Uint8Array | undefined): Copy {
    const body = bytes ?? ((offset: number) => this.#table.read(facts.bodyId, offset));
    return { ...facts, body, checkedAt: facts.storedAt, freshUntil: 0 };
  }
}

function partsOf(size: number): number {
  return Math.max(1, Math.ceil(size / PART_BYTES));
}

function writeKind(key: string, isKnown: boolean): WriteKind {
  if (key.includes("?")) return "query";
  return isKnown || key === HOME_KEY ? "in use" : "first copy";
}

/** Storage refuses writes when it is full, or the day's rows are spent. Visitors are still served. */
function attempt(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    console.warn("A copy could not be written", error);
    return false;
  }
}

function describe({ headers, page }: ResponseHead): string {
  return JSON.stringify([page, Object.entries(headers).sort()]);
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
