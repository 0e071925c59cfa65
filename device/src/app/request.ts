import { parseJson } from "#shared/json";
import { HttpError } from "../../common/errors.ts";
import type { SiteRequest } from "../api.ts";
import { parameter, readText } from "../net/http/input.ts";
import type { Request } from "../net/http/message.ts";
import { type FieldNames, namesInJson, pairsInForm } from "./field-names.ts";

const MAX_BODY_BYTES = 2048;

function decodeField(encoded: string): string {
  return parameter(`=${encoded}`, "") ?? "";
}

/** A request, as a handler of the app sees it. */
export class AppRequest implements SiteRequest {
  readonly method: string;
  readonly path: string;
  readonly country: string;
  readonly #request: Request;
  readonly #pattern: string;
  readonly #names: FieldNames;
  #text: Promise<string> | undefined;

  constructor(request: Request, pattern: string, names: FieldNames) {
    this.method = request.method;
    this.path = request.path;
    this.country = request.country;
    this.#request = request;
    this.#pattern = pattern;
    this.#names = names;
  }

  param(name: string): string {
    const index = this.#pattern.split("/").indexOf(`:${name}`);
    if (index < 0) throw new Error(`the route has no :${name}`);
    return this.path.split("/", index + 1)[index] as string;
  }

  query(name: string): string | undefined {
    return parameter(this.#request.query, name);
  }

  text(): Promise<string> {
    this.#text ??= readText(this.#request, MAX_BODY_BYTES);
    return this.#text;
  }

  async json<Body>(): Promise<Body> {
    const text = await this.text();
    this.#names.admit(namesInJson(text));
    try {
      return parseJson(text) as Body;
    } catch {
      throw new HttpError(400, "The request's body is not JSON.");
    }
  }

  async parseBody(): Promise<Record<string, string | undefined>> {
    if (this.#request.header("content-type")?.startsWith("multipart/"))
      throw new HttpError(415, "Send the form URL-encoded.");
    const pairs = pairsInForm(await this.text());
    const names = pairs.map((pair) => decodeField(pair.split("=", 1)[0] as string));
    this.#names.admit(names);
    const fields: Record<string, string | undefined> = Object.create(null);
    pairs.forEach((pair, index) => {
      fields[names[index] as string] ??= decodeField(pair.slice(`${pair}=`.indexOf("=") + 1));
    });
    return fields;
  }
}
