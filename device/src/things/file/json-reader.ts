import type { Place } from "../../../common/things-mistakes.ts";
import { NOT_TEXT, type TextReader } from "./text-reader.ts";

/** The file's object, its list, an entry, its labels, a label. */
const MAX_DEPTH = 5;
const MAX_TOKEN_LENGTH = 400;
const MAX_VALUES = 120;
const SPACE = " \n\t\u00a0\ufeff";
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
  /** How many brackets are open. */
  depth = 0;
  /** Where the first bytes were that are neither UTF-8 nor UTF-16. */
  notText: Place | undefined;
  readonly #text: TextReader;
  #valuesLeft = 0;

  constructor(text: TextReader) {
    this.#text = text;
  }

  /** Where the next token starts. */
  get place(): Place {
    this.peek();
    return { line: this.#text.line, column: this.#text.column };
  }

  /** The first character of the next token, or empty at the end. */
  peek(): string {
    const text = this.#text;
    while (text.current !== "" && (text.current === "/" || SPACE.includes(text.current))) {
      if (text.current === "/") this.#skipComment();
      else text.advance();
    }
    return text.current;
  }

  /** Takes this punctuation if it comes next. */
  accept(mark: string): boolean {
    if (this.peek() !== mark) return false;
    if (mark === "{" || mark === "[") this.depth++;
    else if (mark === "}" || mark === "]") this.depth--;
    this.#text.advance();
    return true;
  }

  expected(what: string): JsonError {
    const found = this.peek();
    const hint = "“”„‘’'".includes(found) ? '; use straight double quotes (")' : "";
    return new JsonError(
      `expected ${what}, but ${found ? `found ${found}${hint}` : "the file ends"}`,
      this.place,
    );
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
    return this.#readNested();
  }

  /** After a mistake: skips to the end of the item that was being read at `depth`. */
  skipItem(depth: number): void {
    do {
      const mark = this.peek();
      if (mark === "") return;
      if (mark === '"') this.#readQuoted();
      else this.accept(mark);
    } while (this.depth > depth);
  }

  #readNested(): unknown {
    const mark = this.peek();
    if (--this.#valuesLeft < 0 || (this.depth === MAX_DEPTH && (mark === "{" || mark === "["))) {
      throw new JsonError("this entry is too long or too deeply nested", this.place);
    }
    if (this.accept("{")) return this.#readMembers();
    if (!this.accept("[")) return mark === '"' ? this.#readString() : this.#readWord();
    const items: unknown[] = [];
    for (; !this.accept("]"); this.endItem("]")) items.push(this.#readNested());
    return items;
  }

  #readMembers(): object {
    const members: Record<string, unknown> = Object.create(null);
    for (; !this.accept("}"); this.endItem("}")) {
      const { place } = this;
      const key = this.readKey();
      if (key in members) throw new JsonError(`"${key}" is given twice`, place);
      members[key] = this.#readNested();
    }
    return members;
  }

  #readWord(): unknown {
    const text = this.#text;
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
    const text = this.#text;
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

  #skipComment(): void {
    const text = this.#text;
    text.advance();
    const end = text.current === "*" ? "*/" : "\n";
    if (text.current === "*") text.advance();
    for (let tail = ""; text.current !== "" && !tail.endsWith(end); text.advance()) {
      tail = tail.slice(-1) + text.current;
    }
  }
}
