import type { Copy } from "./copy.ts";
import type { CopyStore } from "./copy-store.ts";
import { findNeeds } from "./needs.ts";

/** For one page, with all that its scripts and styles import. */
const MAX_PARTS = 64;

/**
 * Asks the chip for a URL on no visitor's behalf. An answer that is not to be kept is `declined`.
 * `failed` is trouble with this URL, and `unanswered` with the chip. Never rejects.
 */
export type Refresh = (key: string) => Promise<"kept" | "declined" | "failed" | "unanswered">;

/** Sees to it that a kept page has its scripts and styles, which browsers that have them would never ask for. */
export class WholePages {
  readonly #store: CopyStore;
  readonly #refresh: Refresh;
  readonly #isStatic: (key: string) => Promise<boolean>;
  readonly #completing = new Set<string>();

  constructor(store: CopyStore, refresh: Refresh, isStatic: (key: string) => Promise<boolean>) {
    this.#isStatic = isStatic;
    this.#store = store;
    this.#refresh = refresh;
  }

  async isWhole(key: string): Promise<boolean> {
    const parts = new Set([key]);
    for (const part of parts) {
      const copy = this.#find(part);
      if (!copy && (await this.#isStatic(part))) continue;
      if (!copy) return false;
      for (const need of await this.#needsOf(part, copy)) if (parts.size < MAX_PARTS) parts.add(need);
    }
    return true;
  }

  /** Fetches what the page lacks, one part at a time. What the chip will not have kept is not needed. */
  async complete(key: string): Promise<void> {
    if (this.#completing.has(key)) return;
    this.#completing.add(key);
    try {
      const parts = new Set([key]);
      for (const part of parts) {
        const copy = this.#find(part);
        if (!copy) continue;
        for (const need of await this.#needsOf(part, copy)) {
          if (parts.size >= MAX_PARTS) return;
          if (await this.#isStatic(need)) continue;
          const result = this.#find(need) ? "kept" : await this.#refresh(need);
          const needed = this.#find(need);
          if (needed) this.#store.secure(need, needed);
          else if (result !== "declined") return;
          else this.#setNeeds(part, copy, copy.needs?.filter((other) => other !== need) ?? []);
          parts.add(need);
        }
      }
    } finally {
      this.#completing.delete(key);
    }
  }

  #find(key: string): Copy | undefined {
    const copy = this.#store.find(key);
    return copy && !this.#store.isDoubted(copy) ? copy : undefined;
  }

  async #needsOf(key: string, copy: Copy): Promise<readonly string[]> {
    if (copy.needs) return copy.needs;
    const needs = await findNeeds(key, copy);
    if (needs.length > 0) this.#setNeeds(key, copy, needs);
    copy.needs = needs;
    return needs;
  }

  #setNeeds(key: string, copy: Copy, needs: readonly string[]): void {
    copy.needs = needs;
    this.#store.saveFacts(key, copy);
  }
}
