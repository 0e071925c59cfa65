import type { EntryPlace } from "../../../common/things-mistakes.ts";
import { isId } from "./declaration.ts";
import { findEntry } from "./find-entry.ts";
import { JsonError, JsonReader } from "./json-reader.ts";
import type { Listing } from "./listing.ts";
import type { Mark, TextReader } from "./text-reader.ts";

const FORMAT_VERSION = 1;
const LIST_KEY = "things";

/** Whether one character, added, dropped or changed, makes the difference. */
function isMisspelt(key: string, meant: string): boolean {
  let start = 0;
  while (start < key.length && key[start] === meant[start]) start++;
  const rest = Math.max(key.length, meant.length) - start - 1;
  const endOf = (text: string): string => text.slice(text.length - rest);
  return Math.abs(key.length - meant.length) < 2 && endOf(key) === endOf(meant);
}

/** Reads the entries of `things.json`. After broken JSON it goes on at the next entry. */
export class EntryReader {
  readonly #json: JsonReader;
  readonly #listing: Listing;
  #count = 0;
  /** The entry that is being read. It is passed on once what follows shows that it is whole. */
  #fields: Record<string, unknown> | undefined;
  #start: Mark;
  /** Of the entry, once its closing brace has been read. */
  #end: Mark | undefined;
  /** In the value of an unknown key, where entries are not meant to run. */
  #isAside = false;
  #lastError = "";

  constructor(text: TextReader, listing: Listing) {
    this.#json = new JsonReader(text);
    this.#listing = listing;
    this.#start = text.mark();
  }

  /** Yields after each entry. */
  *read(): Generator<void, void> {
    const json = this.#json;
    for (let reading = this.#readFile(); ; reading = this.#readEntries()) {
      try {
        if (yield* reading) break;
      } catch (error) {
        if (!(error instanceof JsonError)) throw error;
        this.#noteBroken(error, error.message);
        json.text.goTo(this.#end ?? this.#start);
        if (!this.#end && this.#fields) json.text.advance();
      }
      const hasListBegun = this.#count > 1 || Boolean(this.#end || this.#fields?.id || this.#fields?.kind);
      const { isAtEntry, hadEntry, hadBrace } = yield* findEntry(json, hasListBegun || this.#isAside);
      // A brace to spare means that a stray one has cut the entry short, perhaps of its `invert`.
      if (this.#end && (hadEntry || !hadBrace)) this.#passOn();
      if (this.#end && hadEntry) this.#count++;
      this.#fields = undefined;
      if (!isAtEntry) break;
    }
    this.#noteHalfComment();
    if (json.notText) this.#listing.note(json.notText, "this text is not UTF-8: save the file as UTF-8");
  }

  /** Returns true, as there is nothing further to read. */
  *#readFile(): Generator<void, boolean> {
    const json = this.#json;
    if (json.accept("[")) yield* this.#readEntries();
    else if (!json.accept("{")) throw json.expected('{ "things": [');
    else {
      for (; !json.accept("}"); json.endItem("}")) {
        const { place } = json;
        const key = json.readKey();
        const isKnown = key === LIST_KEY || key === "version" || key === "comment" || key === "$schema";
        // A stray backslash counts as it was typed.
        const isList =
          key === LIST_KEY || (this.#count === 0 && isMisspelt(JSON.stringify(key), `"${LIST_KEY}"`));
        this.#isAside = !isKnown && !isList;
        if (!isKnown) {
          this.#noteBroken(place, `"${key}" is not a key of the file; the list is called "things"`);
        }
        if (isList) {
          if (!json.accept("[")) throw json.expected("[ to open the list of things");
          yield* this.#readEntries();
        } else if (json.readValue() !== FORMAT_VERSION && key === "version") {
          this.#noteBroken(place, `this firmware reads version ${FORMAT_VERSION} of the file`);
          return true;
        } else if (this.#count === 0) this.#start = json.text.mark();
        this.#isAside = false;
        yield;
      }
    }
    json.expectEnd();
    return true;
  }

  /** Up to the end of the list. Returns false, as that bracket may be a stray one. */
  *#readEntries(): Generator<void, boolean> {
    const json = this.#json;
    for (; !json.accept("]"); json.endItem("]")) {
      if (json.peek() !== "{") throw json.expected("an entry, which must be an object in { }");
      this.#passOn();
      yield;
      this.#noteHalfComment();
      const fields = Object.create(null);
      this.#count++;
      this.#fields = fields;
      this.#start = json.place;
      this.#end = undefined;
      json.readEntry(fields);
      if (LIST_KEY in fields && !fields.id)
        throw new JsonError("there is a [ too many before this", this.#start);
      this.#end = json.text.mark();
      if (json.hasHiddenKey) fields.public &&= false;
    }
    this.#passOn();
    return false;
  }

  #noteHalfComment(): void {
    const json = this.#json;
    const slash = json.halfComment;
    if (slash && this.#isNew(slash)) this.#listing.note(slash, json.describeSlash(slash));
    json.halfComment = undefined;
    json.hasHiddenKey = false;
  }

  #placeInEntry({ line, column }: EntryPlace): EntryPlace {
    const id = this.#fields?.id;
    return { line, column, entry: this.#count, id: isId(id) ? id : undefined };
  }

  #passOn(): void {
    if (this.#fields) this.#listing.add(this.#fields, this.#placeInEntry(this.#start));
    this.#fields = undefined;
  }

  /** A mistake may be met once in its entry, and again in the search for the next. */
  #isNew({ line, column }: EntryPlace): boolean {
    const last = this.#lastError;
    this.#lastError = `${line} ${column}`;
    return last !== this.#lastError;
  }

  #noteBroken(place: EntryPlace, message: string): void {
    this.#listing.isBroken = true;
    if (!this.#isNew(place)) return;
    this.#listing.note(this.#fields && !this.#end ? this.#placeInEntry(place) : place, message);
  }
}
