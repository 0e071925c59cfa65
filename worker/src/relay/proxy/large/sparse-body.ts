import type { ByteRange } from "../../../common/cache/conditions.ts";
import { PAGE_BYTES, type Page, type PagePool } from "./page-pool.ts";

interface SparsePage extends Page {
  isFull: boolean;
  /** What has been written, as offsets in the body. They are in order, and no two touch. */
  ranges: ByteRange[];
}

function withRange(ranges: readonly ByteRange[], added: ByteRange): ByteRange[] {
  const touching = [added, ...ranges.filter(({ start, end }) => start <= added.end && end >= added.start)];
  const start = Math.min(...touching.map((range) => range.start));
  const end = Math.max(...touching.map((range) => range.end));
  return [
    ...ranges.filter((range) => range.end < start),
    { start, end },
    ...ranges.filter((range) => range.start > end),
  ];
}

function pageStart(offset: number): number {
  return offset - (offset % PAGE_BYTES);
}

/** Any parts of a body. The pool may take some away whenever another part, of any body, is written. */
export class SparseBody {
  readonly size: number;
  readonly #pool: PagePool;
  /** By the offset at which each starts. */
  readonly #pages = new Map<number, SparsePage>();

  constructor(pool: PagePool, size: number) {
    this.#pool = pool;
    this.size = size;
  }

  get isComplete(): boolean {
    const pages = this.#pages;
    return pages.size * PAGE_BYTES >= this.size && [...pages.values()].every(({ isFull }) => isFull);
  }

  write(offset: number, bytes: Uint8Array): void {
    for (let start = offset; start < offset + bytes.length; ) {
      const base = pageStart(start);
      const end = Math.min(offset + bytes.length, base + PAGE_BYTES);
      const page = this.#pages.get(base) ?? this.#addPage(base);
      if (!page.isFull) {
        this.#pool.write(page, start - base, bytes.subarray(start - offset, end - offset));
        page.ranges = withRange(page.ranges, { start, end });
        page.isFull = page.ranges.some((range) => range.end - range.start === page.size);
      }
      start = end;
    }
  }

  /** Some bytes from the start of the range, or undefined if its first is missing. */
  read({ start, end }: ByteRange): Uint8Array | undefined {
    const base = pageStart(start);
    const page = this.#pages.get(base);
    const held = page?.ranges.find((range) => range.start <= start && start < range.end);
    return page && held && this.#pool.read(page, start - base, Math.min(end, held.end) - base);
  }

  /** The first offset in the range whose byte is held, or else its end. */
  firstHeld({ start, end }: ByteRange): number {
    for (let base = pageStart(start); base < end; base += PAGE_BYTES) {
      const held = this.#pages.get(base)?.ranges.find((range) => range.end > start);
      if (held) return Math.min(end, Math.max(start, held.start));
    }
    return end;
  }

  /** For a body that is complete. */
  join(): Uint8Array {
    const joined = new Uint8Array(this.size);
    for (let start = 0; start < this.size; ) {
      const bytes = this.read({ start, end: this.size });
      if (!bytes) throw new Error("the body is not complete");
      joined.set(bytes, start);
      start += bytes.length;
    }
    return joined;
  }

  clear(): void {
    for (const page of this.#pages.values()) this.#pool.free(page);
    this.#pages.clear();
  }

  #addPage(base: number): SparsePage {
    const size = Math.min(PAGE_BYTES, this.size - base);
    const page = { size, isFull: false, ranges: [], onLost: () => void this.#pages.delete(base) };
    this.#pages.set(base, page);
    return page;
  }
}
