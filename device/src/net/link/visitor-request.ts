import { ProtocolError } from "#shared/frames";
import { type HeaderMap, normalizeCountry } from "#shared/messages";
import { splitTarget } from "../http/incoming.ts";
import { decodePath } from "../http/input.ts";
import type { Request, Response } from "../http/message.ts";
import { isHeaderMap } from "./call.ts";
import { Stream, type StreamHost } from "./stream.ts";

/** A stream that the relay opened for a visitor. */
export class VisitorRequest extends Stream implements Request {
  readonly method: string;
  readonly query: string;
  readonly address: string;
  readonly country: string;
  /** The relay accounts for this page view. */
  readonly uncounted: boolean;
  readonly #headers: HeaderMap;
  #path: string;

  constructor(host: StreamHost, id: number, head: Readonly<Record<string, unknown>>) {
    super(host, id);
    const { method, url, headers } = head;
    if (typeof method !== "string" || typeof url !== "string" || !isHeaderMap(headers)) {
      throw new ProtocolError("bad request head");
    }
    this.method = method;
    ({ path: this.#path, query: this.query } = splitTarget(url));
    this.#headers = headers;
    this.address = typeof head.address === "string" ? head.address : "";
    this.country = normalizeCountry(head.country);
    this.uncounted = head.uncounted === true;
  }

  get via(): "link" {
    return "link";
  }

  get path(): string {
    return this.#path;
  }

  get cancelled(): boolean {
    return this.isOver;
  }

  /** Apart from the constructor, since a bad path is the visitor's mistake and not the relay's. */
  decodePath(): void {
    this.#path = decodePath(this.#path);
  }

  header(name: string): string | undefined {
    return this.#headers[name];
  }
}

/** All that the link can reach. It is never handed the admin router. */
export interface VisitorHandler {
  handle(request: VisitorRequest): Promise<Response>;
}
