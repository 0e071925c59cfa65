import { encodeUtf8 } from "#shared/text";
import { describeError } from "../../../common/errors.ts";
import { type EntryPlace, noteMistake } from "../../../common/things-mistakes.ts";
import { BUILT_IN_KIND } from "../built-ins.ts";
import type { Thing } from "../thing.ts";
import { toSource } from "./declaration.ts";
import type { Kinds } from "./kind.ts";

export const MAX_THINGS = 48;
const MAX_ENTRY_BYTES = 1024;
const MAX_TOTAL_BYTES = 8192;

/** What `things.json` declares, as texts and numbers: an object for each entry would not fit beside the things. */
export class Listing {
  readonly kinds: Kinds;
  readonly sources: string[] = [];
  readonly mistakes: string[] = [];
  /** About things that run as declared. */
  readonly warnings: string[] = [];
  /** Part of the file could not be read, so a thing that is not listed may still be meant. */
  isBroken = false;
  /** The kinds lack the app's. */
  isAppStopped = false;
  /** The line, column and entry number of each source. */
  readonly #places: number[] = [];
  readonly #running: readonly Thing[];
  #bytes = 0;

  constructor(kinds: Kinds, running: readonly Thing[]) {
    this.kinds = kinds;
    this.#running = running;
  }

  placeOf(index: number, id: string): EntryPlace {
    const [line = 1, column = 1, entry = 1] = this.#places.slice(3 * index, 3 * index + 3);
    return { line, column, entry, id };
  }

  note(place: EntryPlace, message: string): void {
    noteMistake(this.mistakes, place, message);
  }

  add(fields: Record<string, unknown>, place: EntryPlace): void {
    try {
      const { kind = BUILT_IN_KIND } = fields;
      if (this.isAppStopped && kind !== BUILT_IN_KIND && !(`${kind}` in this.kinds))
        throw new Error("its kind is not built in, and the app is stopped");
      const source = toSource(this.kinds, fields, (message) => this.note(place, message));
      const bytes = encodeUtf8(source).length;
      if (bytes > MAX_ENTRY_BYTES) throw new Error(`an entry may have ${MAX_ENTRY_BYTES} bytes`);
      if (this.sources.length === MAX_THINGS || this.#bytes + bytes > MAX_TOTAL_BYTES) {
        throw new Error(`the chip has room for ${MAX_THINGS} things, of ${MAX_TOTAL_BYTES} bytes in all`);
      }
      this.#bytes += bytes;
      // Sharing an unchanged thing's text keeps a reload from holding the file twice.
      this.sources.push(this.#running.find((thing) => thing.source === source)?.source ?? source);
      this.#places.push(place.line, place.column, place.entry ?? 1);
    } catch (error) {
      this.note(place, describeError(error));
    }
  }
}
