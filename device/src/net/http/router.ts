import { HttpError } from "../../../common/errors.ts";
import type { FailureLog } from "../../base/timers.ts";
import { StorageError } from "../../board.ts";
import type { Request, RequestHandler, Response } from "./message.ts";
import { text } from "./responses.ts";

export interface Route<Context> {
  /** `GET` answers `HEAD` too. */
  readonly method: "GET" | "POST" | "OPTIONS";
  /** Exact, or ending in `/*` for everything below. The first match wins. */
  readonly path: string;
  /** Narrows a `/*` to the paths in which this follows a name. */
  readonly ending?: string;
  /** The query parameters that a public route reads. The relay drops all others. */
  readonly query?: readonly string[];
  /** Without it, a route takes every request that has its path. */
  takes?(context: Context, request: Request): boolean;
  handle(context: Context, request: Request): Response | Promise<Response>;
}

interface TableRoute<Context> extends Route<Context> {
  /** What comes before the `*` of its path, if that has one. */
  readonly prefix?: string;
}

export type RouteTable<Context> = readonly TableRoute<Context>[];

/** A feature's routes: a table that stays in flash, and the one object that its handlers work on. */
export interface Routes<Context = unknown> {
  readonly table: RouteTable<Context>;
  readonly context: Context;
}

/** Freezes a module's table, so that preloading leaves all of it in flash. */
export function routeTable<Context>(table: readonly Route<Context>[]): RouteTable<Context> {
  for (const route of table) {
    if (route.path.endsWith("/*")) Object.assign(route, { prefix: route.path.slice(0, -1) });
    Object.freeze(Object.freeze(route).query);
  }
  return Object.freeze(table);
}

export function bindRoutes<Context>(table: RouteTable<Context>, context: Context): Routes {
  return { table, context };
}

/** The first route from `start` on that has the path, or -1. Every request passes most routes, and `for…of` is slow on XS. */
export function findPath(table: RouteTable<unknown>, path: string, start = 0): number {
  for (let index = start, route = table[index]; route; route = table[++index]) {
    if (route.prefix ? !path.startsWith(route.prefix) : route.path !== path) continue;
    if (!route.ending || path.slice(route.path.length).endsWith(route.ending)) return index;
  }
  return -1;
}

function isCurrent(request: Request, etag: string | undefined): boolean {
  const known = request.header("if-none-match");
  if (!etag || !known || request.method === "POST") return false;
  return known === "*" || known.includes(etag.slice(etag.indexOf('"')));
}

/** A status and a sentence for a handler's exception. Only the unexpected ones are logged. */
export function explainError(error: unknown, log: FailureLog): [status: number, sentence: string] {
  if (error instanceof HttpError) return [error.status, error.message];
  log.failure("http", error);
  if (!(error instanceof StorageError)) return [500, "The chip could not answer. Its error log says why."];
  return [error.fault === "full" ? 507 : error.fault === "absent" ? 503 : 500, error.message];
}

export function errorResponse(error: unknown, log: FailureLog): Response {
  return text(...explainError(error, log));
}

/** Finds the route, turns exceptions into answers, and gives 304 for any response whose `etag` is known. */
export class Router implements RequestHandler {
  readonly features: readonly Routes[];
  readonly #log: FailureLog;

  constructor(features: readonly Routes[], log: FailureLog) {
    this.features = features;
    this.#log = log;
  }

  /** The paths that read query parameters, each with their names. */
  listQueries(): [path: string, names: readonly string[]][] {
    const queries: [string, readonly string[]][] = [];
    for (const { table } of this.features) {
      for (const { path, query } of table) if (query) queries.push([path, query]);
    }
    return queries;
  }

  async handle(request: Request): Promise<Response> {
    // Each handler starts on an empty stack: the chip's is too small for a transport's frames and a handler's.
    await undefined;
    try {
      const response = await this.#dispatch(request);
      if (response.status < 300 && isCurrent(request, response.headers.etag)) {
        response.body?.close();
        response.body = undefined;
        response.status = 304;
        delete response.headers["content-range"];
      }
      return response;
    } catch (error) {
      return errorResponse(error, this.#log);
    }
  }

  #dispatch(request: Request): Response | Promise<Response> {
    const method = request.method === "HEAD" ? "GET" : request.method;
    const { path } = request;
    let allowed = "";
    const { features } = this;
    for (let at = 0, feature = features[0]; feature; feature = features[++at]) {
      const { table, context } = feature;
      for (let index = findPath(table, path); index >= 0; index = findPath(table, path, index + 1)) {
        const route = table[index] as Route<unknown>;
        if (route.takes && !route.takes(context, request)) continue;
        // The catch-all for files must not turn a wrong method into a 404, nor an unknown path into a 405.
        const isCatchAll = route.path === "/*";
        if (isCatchAll && allowed) continue;
        if (route.method === method) return route.handle(context, request);
        if (!isCatchAll && !allowed.includes(route.method))
          allowed += `, ${route.method === "GET" ? "GET, HEAD" : route.method}`;
      }
    }
    if (!allowed) return text(404, "Not found.");
    const response = text(405, "This path does not take that method.");
    response.headers.allow = allowed.slice(2);
    return response;
  }
}
