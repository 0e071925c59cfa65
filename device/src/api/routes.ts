import type { Response } from "../net/http/message.ts";
import type { Html } from "./html.ts";

/** The names after the colons of a path such as `/poll/:id`. */
type ParamNames<Path extends string> = string extends Path
  ? string
  : Path extends `${string}/:${infer Rest}`
    ? Rest extends `${infer Name}/${infer Tail}`
      ? Name | ParamNames<`/${Tail}`>
      : Rest
    : never;

/** A request. A body may be 2,048 bytes long; a longer one is answered with 413, and a malformed one with 400. */
export interface SiteRequest<Path extends string = string> {
  /** `GET`, `HEAD` or `POST`. */
  readonly method: string;
  /** Decoded, without the query. */
  readonly path: string;
  /** The visitor's country as two letters, or `??`, as on the LAN. */
  readonly country: string;
  /** The part of the path that stands where the route has `:name`. */
  param(name: ParamNames<Path>): string;
  /** The first value of a query parameter. */
  query(name: string): string | undefined;
  /** The body as text. */
  text(): Promise<string>;
  /** The body as JSON. It is whatever the visitor sent, so check it. */
  json<Body = unknown>(): Promise<Body>;
  /** The fields of a form, sent as browsers do unless told otherwise: URL-encoded. */
  parseBody(): Promise<Record<string, string | undefined>>;
}

/** What a handler is given: the request, and the ways to answer it. */
export interface Context<Path extends string = string> {
  readonly req: SiteRequest<Path>;
  /** Sets a header of the answer. Nothing is cached until `Cache-Control` says so, as in `public, max-age=60`. */
  header(name: string, value: string): void;
  text(text: string, status?: number): Response;
  json(value: unknown, status?: number): Response;
  /** Takes what the `html` tag makes. A plain string is escaped whole. */
  html(markup: Html, status?: number): Response;
  /** The status is 302 unless given. After a form's POST, give 303. */
  redirect(location: string, status?: number): Response;
  notFound(): Response;
}

/** If it throws, the visitor gets a plain 500 and the log gets the error. An `HttpError` is answered as it says. */
export type Handler<Path extends string = string> = (c: Context<Path>) => Response | Promise<Response>;

/** A path may have parameters, as in `/poll/:id`, and may end in `/*`. The first route that fits answers. */
export interface SiteRoutes {
  /** Answers `GET` and `HEAD`. */
  get<Path extends string>(path: Path, handler: Handler<Path>): void;
  post<Path extends string>(path: Path, handler: Handler<Path>): void;
}
