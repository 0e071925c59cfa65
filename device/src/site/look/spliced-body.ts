import { type BodySource, END_OF_BODY } from "../../base/body.ts";
import type { ReadableFile } from "../../board.ts";

/** Stretches of an open file, which it closes, with other bytes between them. */
export class SplicedBody implements BodySource {
  readonly length: number;
  readonly #file: ReadableFile;
  /** Each stretch's start and end. */
  readonly #bounds: readonly number[];
  /** What follows each stretch but the last. */
  readonly #insertions: readonly Uint8Array[];
  #index = 0;
  /** How much of this stretch and its insertion has been read. */
  #done = 0;

  constructor(
    file: ReadableFile,
    bounds: readonly number[],
    insertions: readonly Uint8Array[],
    length: number,
  ) {
    this.#file = file;
    this.#bounds = bounds;
    this.#insertions = insertions;
    this.length = length;
  }

  read(into: Uint8Array): number {
    const room = into.length;
    let count = 0;
    while (count < room && this.#index <= this.#insertions.length) {
      const position = (this.#bounds[2 * this.#index] ?? 0) + this.#done;
      const left = (this.#bounds[2 * this.#index + 1] ?? 0) - position;
      const insertion = this.#insertions[this.#index];
      const rest = left + (insertion?.length ?? 0);
      let taken = 0;
      if (left > 0) {
        taken = this.#file.read(into.subarray(count, count + left), position);
        if (taken === 0) throw new Error("the page shrank while it was being sent");
      } else if (insertion) {
        taken = Math.min(rest, room - count);
        into.set(taken === insertion.length ? insertion : insertion.subarray(-left, taken - left), count);
      }
      count += taken;
      this.#done = taken < rest ? this.#done + taken : 0;
      if (taken >= rest) this.#index++;
    }
    return count === 0 && room > 0 ? END_OF_BODY : count;
  }

  close(): void {
    this.#file.close();
  }
}
