import { isRecord } from "@chipsite/shared/json";
import { encodeUtf8 } from "@chipsite/shared/text";
import { describeError } from "../../../common/errors.ts";
import { type EntryPlace, noteMistake } from "../../../common/things-mistakes.ts";
import type { Thing } from "../thing.ts";
import { isId, toSource } from "./declaration.ts";
import { JsonError, type JsonReader } from "./json-reader.ts";
import type { Kinds } from "./kind.ts";

export const MAX_THINGS = 48;
const MAX_ENTRY_BYTES = 1024;
const MAX_TOTAL_BYTES = 8192;
const FORMAT_VERSION = 1;

/** What `things.json` declares, as texts and numbers: an object for each entry would not fit beside the things. */
export class Listing {
  readonly kinds: Kinds;
  readonly sources: string[] = [];
  readonly mistakes: string[] = [];
  /** Part of the file could not be read, so a thing that is not listed may still be meant. */
  isBroken = false;
  /** The line, column and entry number of each source. */
  readonly #places: number[] = [];
  readonly #running: readonly Thing[];
  #bytes = 0;

  constructor(kinds: Kinds, running: readonly Thing[]) {
    this.kinds = kinds;
    this.#running = running;
  }

  placeOf(index: number): EntryPlace {
    const [line = 1, column = 1, entry = 1] = this.#places.slice(3 * index, 3 * index + 3);
    return { line, column, entry };
  }

  /** Reads the file, and yields after each entry. */
  *read(json: JsonReader): Generator<void, void> {
    try {
      if (json.peek() === "[") yield* this.#readList(json);
      else if (!json.accept("{")) throw json.expected('{ "things": [');
      else {
        for (; !json.accept("}"); json.endItem("}")) {
          const { place } = json;
          const key = json.readKey();
          if (key === "things") yield* this.#readList(json);
          else yield this.#checkOtherKey(key, json.readValue(), place);
        }
      }
      if (json.peek() !== "") throw json.expected("the end of the file");
    } catch (error) {
      this.#noteBroken(error);
    }
    if (json.notText)
      noteMistake(this.mistakes, json.notText, "this text is not UTF-8: save the file as UTF-8");
  }

  #checkOtherKey(key: string, value: unknown, place: EntryPlace): void {
    if (key === "version" && value !== FORMAT_VERSION) {
      throw new JsonError(`this firmware reads version ${FORMAT_VERSION} of the file`, place);
    }
    if (key === "version" || key === "comment" || key === "$schema") return;
    this.#noteBroken(new JsonError(`"${key}" is not a key of the file; the list is called "things"`, place));
  }

  *#readList(json: JsonReader): Generator<void, void> {
    if (!json.accept("[")) throw json.expected("[ to open the list of things");
    const { depth } = json;
    for (let entry = 1; !json.accept("]"); entry++) {
      const place = { ...json.place, entry };
      try {
        this.#add(json.readValue(), place);
        json.endItem("]");
      } catch (error) {
        if (json.peek() === "") throw error;
        this.#noteBroken(error, entry);
        // Where only a comma is missing, the next entry is whole.
        if (json.depth > depth || json.peek() !== "{") json.skipItem(depth);
        if (json.depth < depth) return;
        json.accept(",");
      }
      yield;
    }
  }

  #add(fields: unknown, { line, column, entry }: EntryPlace & { readonly entry: number }): void {
    const place = { line, column, entry, id: isRecord(fields) && isId(fields.id) ? fields.id : undefined };
    try {
      const source = toSource(this.kinds, fields, (message) => noteMistake(this.mistakes, place, message));
      const bytes = encodeUtf8(source).length;
      if (bytes > MAX_ENTRY_BYTES) throw new Error(`an entry may have ${MAX_ENTRY_BYTES} bytes`);
      if (this.sources.length === MAX_THINGS || this.#bytes + bytes > MAX_TOTAL_BYTES) {
        throw new Error(`the chip has room for ${MAX_THINGS} things, of ${MAX_TOTAL_BYTES} bytes in all`);
      }
      this.#bytes += bytes;
      // Sharing an unchanged thing's text keeps a reload from holding the file twice.
      this.sources.push(this.#running.find((thing) => thing.source === source)?.source ?? source);
      this.#places.push(line, column, entry);
    } catch (error) {
      noteMistake(this.mistakes, place, describeError(error));
    }
  }

  #noteBroken(error: unknown, entry?: number): void {
    if (!(error instanceof JsonError)) throw error;
    this.isBroken = true;
    noteMistake(this.mistakes, { line: error.line, column: error.column, entry }, error.message);
  }
}
