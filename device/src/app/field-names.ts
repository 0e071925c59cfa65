import { HttpError } from "../../common/errors.ts";

const MAX_NAME_LENGTH = 32;
const MAX_NAMES = 96;
/** Each takes slots, of which the chip has few. */
const MAX_VALUES = 128;
const MAX_FIELDS = 32;

/**
 * XS never frees a name that an object has had, so the names that visitors send are rationed until a restart. Words
 * of the app's code are exempt, or a few junk requests would lock its own forms out.
 */
export class FieldNames {
  /** Each stands between two line feeds. */
  #known = "\n";
  #count = 0;
  readonly #words: string;

  constructor(words: string) {
    this.#words = words;
  }

  /** Call it with a body's names before any becomes a key. A body that is refused uses up none. */
  admit(names: readonly string[]): void {
    let known = this.#known;
    let count = this.#count;
    for (const name of names) {
      if (name.length > MAX_NAME_LENGTH || name.includes("\n"))
        throw new HttpError(400, `A field's name must be one line of up to ${MAX_NAME_LENGTH} characters.`);
      const line = `\n${name}\n`;
      if (known.includes(line) || this.#words.includes(line)) continue;
      known += `${name}\n`;
      if (++count > MAX_NAMES || count > this.#count + MAX_FIELDS)
        throw new HttpError(400, "The request has too many unknown fields.");
    }
    this.#known = known;
    this.#count = count;
  }
}

function checkCount(count: number): void {
  if (count > MAX_VALUES) throw new HttpError(413, `A request may have ${MAX_VALUES} values.`);
}

/** The keys in a JSON text, as they are written there. */
export function namesInJson(json: string): string[] {
  const names: string[] = [];
  let values = 0;
  let quoted = "";
  let isQuoted = false;
  let isEscaped = false;
  for (const character of json) {
    if (character === '"' && !isEscaped) {
      isQuoted = !isQuoted;
      if (isQuoted) quoted = "";
    } else if (isQuoted) {
      if (quoted.length <= MAX_NAME_LENGTH) quoted += character;
    } else if (character === ":") checkCount(names.push(quoted));
    else if (",[{".includes(character)) checkCount(++values);
    isEscaped = character === "\\" && !isEscaped;
  }
  return names;
}

/** The `name=value` pieces of a form. */
export function pairsInForm(form: string): string[] {
  const pairs = form.split("&", MAX_VALUES + 1);
  checkCount(pairs.length);
  return pairs.filter(Boolean);
}
