import { slices } from "#shared/text";
import { escapeMarkup } from "../net/http/responses.ts";

/** Markup that is safe to send. Make it with `html`. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

export function toMarkup(value: unknown): string {
  if (value instanceof Html) return value.toString();
  if (Array.isArray(value)) return value.map(toMarkup).join("");
  let markup = "";
  // In slices, since XS holds a slot for each character that it replaces.
  if (value !== false) for (const slice of slices(String(value ?? ""))) markup += escapeMarkup(slice);
  return markup;
}

/**
 * A template tag that escapes what is put into it, unless that is `html` too. Arrays are joined, and `null`,
 * `undefined` and `false` leave nothing. Put quotes round an attribute's value.
 *
 * @example html`<ul>${names.map((name) => html`<li>${name}</li>`)}</ul>`
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(strings.reduce((markup, next, index) => markup + toMarkup(values[index - 1]) + next));
}

/** Trusts text as markup. Never give it anything that a visitor wrote. */
export function raw(markup: string): Html {
  return new Html(markup);
}
