import { HttpError } from "../../../common/errors.ts";
import { parameter, readText } from "../../net/http/input.ts";
import type { Request } from "../../net/http/message.ts";

const MAX_FORM_BYTES = 4096;
const MAX_FIELDS = 100;

/** The parameters of a POST, which scripts for HelloESP put in the body or in the query. */
export class Form {
  readonly #encoded: string;

  constructor(encoded: string) {
    this.#encoded = encoded;
  }

  static async read(request: Request): Promise<Form> {
    return new Form(`${await readText(request, MAX_FORM_BYTES)}&${request.query}`);
  }

  /** The names that it holds, still encoded. */
  get names(): string[] {
    const fields = this.#encoded.split("&", MAX_FIELDS + 1);
    if (fields.length > MAX_FIELDS) throw new HttpError(413, `A form may have ${MAX_FIELDS} fields.`);
    return fields.map((field) => field.split("=", 1)[0] ?? "").filter(Boolean);
  }

  get(name: string): string | undefined {
    return parameter(this.#encoded, name);
  }
}
