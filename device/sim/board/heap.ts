import type { Conditions } from "./conditions.ts";

/** The C heap of one boot. */
export class Heap {
  readonly #conditions: Conditions;
  #lowestBytes = Number.POSITIVE_INFINITY;

  constructor(conditions: Conditions) {
    this.#conditions = conditions;
  }

  get freeBytes(): number {
    return this.#conditions.freeHeapBytes;
  }

  get lowestBytes(): number {
    this.#lowestBytes = Math.min(this.#lowestBytes, this.freeBytes);
    return this.#lowestBytes;
  }
}
