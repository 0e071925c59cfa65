import { toMarkup } from "../api/html.ts";
import type { Context, Html, SiteRequest } from "../api.ts";
import { BytesBody } from "../net/http/bodies.ts";
import { checkHeader } from "../net/http/check-header.ts";
import type { Response } from "../net/http/message.ts";
import { HTML_TYPE, JSON_TYPE, redirect, respond, TEXT_TYPE } from "../net/http/responses.ts";
import { isWhole } from "../things/values.ts";

/** Of all names and values together. A head must fit one message of the link. */
const MAX_HEADERS_LENGTH = 1536;

/** What a handler of the app is given. */
export class AppContext implements Context {
  readonly req: SiteRequest;
  readonly #headers: Record<string, string> = {};
  /** A body can be read once, so only an answer that was made for this request will do. */
  readonly #made: unknown[] = [];

  constructor(req: SiteRequest) {
    this.req = req;
  }

  header(name: string, value: string): void {
    checkHeader(name, value);
    this.#headers[name.toLowerCase()] = value;
  }

  text(text: string, status = 200): Response {
    return this.#keep(respond(status, TEXT_TYPE, new BytesBody(`${text}`)));
  }

  json(value: unknown, status = 200): Response {
    return this.#keep(respond(status, JSON_TYPE, new BytesBody(JSON.stringify(value) ?? "null")));
  }

  html(markup: Html, status = 200): Response {
    return this.#keep(respond(status, HTML_TYPE, new BytesBody(toMarkup(markup))));
  }

  redirect(location: string, status = 302): Response {
    return this.#keep(redirect(status, /[^!-~]/.test(location) ? encodeURI(location) : location));
  }

  notFound(): Response {
    return this.text("Not found.", 404);
  }

  /** Makes what the handler returned fit to send, or throws. */
  finish(returned: unknown): Response {
    if (!this.#made.includes(returned)) throw new Error("a handler must return an answer, such as c.text(…)");
    const { status, body, headers: own } = returned as Response;
    if (!isWhole(status, 200, 599)) throw new Error(`a status is from 200 to 599, not ${status}`);
    const headers: Record<string, string> = {};
    let length = 0;
    for (const [name, value] of Object.entries({ ...own, ...this.#headers })) {
      checkHeader(name, value);
      headers[name.toLowerCase()] = value;
      length += name.length + value.length;
    }
    if (length > MAX_HEADERS_LENGTH) throw new Error(`the headers may have ${MAX_HEADERS_LENGTH} characters`);
    return { status, headers, body: [204, 205, 304].includes(status) ? undefined : body };
  }

  #keep(response: Response): Response {
    this.#made.push(response);
    return response;
  }
}
