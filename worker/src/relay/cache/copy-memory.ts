import type { Copy } from "./copy.ts";

const MAX_MEMORY_BYTES = 16 * 1024 * 1024;
/** Charged for each copy on top of its body, which also bounds their number. */
const OVERHEAD_BYTES = 4096;

function memoryCost({ body }: Copy): number {
  return OVERHEAD_BYTES + (body instanceof Uint8Array ? body.length : 0);
}

/** The copies that were used most recently. */
export class CopyMemory {
  /** Least recently used first. */
  readonly #copies = new Map<string, Copy>();
  #bytes = 0;

  get copies(): ReadonlyMap<string, Copy> {
    return this.#copies;
  }

  remember(key: string, copy: Copy): void {
    this.forget(key);
    this.#copies.set(key, copy);
    this.#bytes += memoryCost(copy);
    for (const oldest of this.#copies.keys()) {
      if (this.#bytes <= MAX_MEMORY_BYTES) break;
      this.forget(oldest);
    }
  }

  forget(key: string): void {
    const copy = this.#copies.get(key);
    if (copy) this.#bytes -= memoryCost(copy);
    this.#copies.delete(key);
  }
}
