import type { Place } from "../../../common/things-mistakes.ts";
import { type Mark, NOT_TEXT, type TextReader } from "./text-reader.ts";

/** An entry, its labels and a label need three. */
const MAX_DEPTH = 4;
const MAX_TOKEN_LENGTH = 400;
const MAX_VALUES = 120;
export const SPACE = " \n\t\u00a0\ufeff";
const SINGLE_SLASH = "a single / is not a comment: write // or remove it";
const NEVER_CLOSED = "this /* has no */ of its own to close it";
const DELIMITERS = ',:[]{}"/';

/** Text that is not JSON. */
export class JsonError extends Error implements Place {
  readonly line: number;
  readonly column: number;

  constructor(message: string, { line, column }: Place) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

/** Pulls JSON a value at a time, and says where it is broken. Comments and trailing commas are allowed. */
export class JsonReader {
  /** Where the first bytes were that are neither UTF-8 nor UTF-16. */
  notText: Place | undefined;
  /** Where a comment began with a single slash, or was left open. */
  halfComment: Mark | undefined;
  /** Such a comment held a quote. */
  hasHiddenKey = false;
  readonly text: TextReader;
  #valuesLeft = 0;
  /** No comment that opens from this byte on is closed, so none is searched to the end a second time. */
  #unclosedFrom = Number.MAX_VALUE;

  constructor(text: TextReader) {
    this.text = text;
  }

  /** Where the next token starts. */
  get place(): Mark {
    this.peek();
    return this.text.mark();
  }

  /** The first character of the next token, or empty at the end. */
  peek(): string {
    const { text } = this;
    while (text.current !== "") {
      if (SPACE.includes(text.current)) text.advance();
      else if (text.current !== "/" || !(this.skipComment() || this.#skipHalfComment())) break;
    }
    return text.current;
  }

  /** Takes this punctuation if it comes next. */
  accept(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.text.advance();
    return true;
  }

  expected(what: string): JsonError {
    const found = this.peek();
    const hint = "“”„‘’'".includes(found) ? '; use straight double quotes (")' : "";
    const message = `expected ${what}, but ${found ? `found ${found}${hint}` : "the file ends"}`;
    return new JsonError(found === "/" ? this.describeSlash(this.place) : message, this.place);
  }

  /** What is wrong with a half comment. */
  describeSlash(slash: Mark): string {
    return this.text.after(slash) === "*" ? NEVER_CLOSED : SINGLE_SLASH;
  }

  /** After the last bracket, a comment that is left open hides nothing that could run. */
  expectEnd(): void {
    const { text } = this;
    while (text.current !== "") {
      if (SPACE.includes(text.current)) text.advance();
      else if (text.current !== "/" || !this.skipComment()) break;
    }
    if (text.current === "/" && text.after(text.mark()) === "*") return;
    if (this.peek() !== "") throw this.expected("the end of the file");
  }

  readKey(): string {
    if (this.peek() !== '"') throw this.expected("a key in double quotes");
    const key = this.#readString();
    if (!this.accept(":")) throw this.expected("a colon");
    return key;
  }

  /** Takes what follows an item of a list or an object. */
  endItem(closer: string): void {
    if (!this.accept(",") && this.peek() !== closer) throw this.expected(`a comma or ${closer}`);
  }

  /** Reads one value of bounded size. */
  readValue(): unknown {
    this.#valuesLeft = MAX_VALUES;
    return this.#readNested(MAX_DEPTH);
  }

  /** Reads the object that comes next into `fields`, which after a mistake holds the keys before it. */
  readEntry(fields: Record<string, unknown>): void {
    this.#valuesLeft = MAX_VALUES - 1;
    this.accept("{");
    this.#readMembers(fields, MAX_DEPTH - 1);
  }

  /** At a slash: skips the comment, if a whole one starts here. */
  skipComment(): boolean {
    const { text } = this;
    const slash = text.mark();
    const second = text.after(slash);
    if (second === "*") return slash.nextByte < this.#unclosedFrom && this.#skipBlock(slash);
    if (second !== "/") return false;
    while (text.current !== "" && text.current !== "\n") text.advance();
    return true;
  }

  #skipBlock(slash: Mark): boolean {
    const { text } = this;
    let hasBrace = false;
    let tail = "";
    text.advance();
    for (text.advance(); text.current !== "" && tail !== "*/"; text.advance()) {
      tail = tail.slice(-1) + text.current;
      hasBrace ||= text.current === "{";
      // It would end with a later comment, and take the entries in between with it.
      if (tail === "/*" && hasBrace) this.halfComment ??= slash;
    }
    if (tail === "*/") return true;
    this.#unclosedFrom = slash.nextByte;
    text.goTo(slash);
    return false;
  }

  /** Skips from a half comment to the end of its line, unless that would hide a bracket. */
  #skipHalfComment(): boolean {
    const { text } = this;
    const slash = text.mark();
    let hasQuote = false;
    // The empty text, at the end of the file, is part of every text.
    for (; !"\n{}[]".includes(text.current); text.advance()) hasQuote ||= text.current === '"';
    if (!"\n".includes(text.current)) {
      text.goTo(slash);
      return false;
    }
    this.halfComment ??= slash;
    this.hasHiddenKey ||= hasQuote;
    return true;
  }

  #readNested(depthLeft: number): unknown {
    const mark = this.peek();
    if (--this.#valuesLeft < 0 || (depthLeft === 0 && (mark === "{" || mark === "["))) {
      throw new JsonError("this entry is too long or too deeply nested", this.place);
    }
    if (this.accept("{")) return this.#readMembers(Object.create(null), depthLeft - 1);
    if (!this.accept("[")) return mark === '"' ? this.#readString() : this.#readWord();
    const items: unknown[] = [];
    for (; !this.accept("]"); this.endItem("]")) items.push(this.#readNested(depthLeft - 1));
    return items;
  }

  #readMembers(members: Record<string, unknown>, depthLeft: number): object {
    for (; !this.accept("}"); this.endItem("}")) {
      const { place } = this;
      const key = this.readKey();
      if (key in members) throw new JsonError(`"${key}" is given twice`, place);
      members[key] = this.#readNested(depthLeft);
    }
    return members;
  }

  #readWord(): unknown {
    const { text } = this;
    const { place } = this;
    if (!/[\w.+-]/.test(text.current)) throw this.expected("a value");
    let word = "";
    for (; word.length < 32 && !(SPACE + DELIMITERS).includes(text.current); text.advance())
      word += text.current;
    if (/^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d\d?)?)$/.test(word)) return JSON.parse(word);
    throw new JsonError(`${word} is not a number, true, false or a text in double quotes`, place);
  }

  #readString(): string {
    const { place } = this;
    const quoted = this.#readQuoted();
    if (quoted === undefined) throw new JsonError("this text has no closing quote on its line", place);
    if (quoted.length > MAX_TOKEN_LENGTH) throw new JsonError("this text is too long", place);
    if (quoted.includes(NOT_TEXT)) this.notText ??= place;
    try {
      return JSON.parse(`"${quoted.replaceAll("\t", " ")}"`);
    } catch {
      throw new JsonError("this text has a stray backslash or a control character", place);
    }
  }

  /** What stands between the quotes, cut short past the limit. */
  #readQuoted(): string | undefined {
    const { text } = this;
    let quoted = "";
    let isEscaped = false;
    for (text.advance(); isEscaped || text.current !== '"'; text.advance()) {
      if (text.current === "" || text.current === "\n") return undefined;
      if (quoted.length <= MAX_TOKEN_LENGTH) quoted += text.current;
      isEscaped = !isEscaped && text.current === "\\";
    }
    text.advance();
    return quoted;
  }
}
