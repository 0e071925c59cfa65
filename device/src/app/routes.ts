import { APP_ADMIN_PATH, fits } from "../../common/app-api.ts";
import { HttpError } from "../../common/errors.ts";
import type { Handler, SiteRoutes } from "../api.ts";
import type { Core } from "../base/core.ts";
import type { Request, Response } from "../net/http/message.ts";
import { HTML_TYPE, text } from "../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../net/http/router.ts";
import { isWhole } from "../things/values.ts";
import { AppContext } from "./context.ts";
import { FieldNames } from "./field-names.ts";
import { isPromise, type Journal } from "./journal.ts";
import { checkPattern, isTaken, toPrefixPattern } from "./paths.ts";
import { AppRequest } from "./request.ts";

const MAX_ROUTES = 32;
/** A request that waits holds one of the link's few streams. */
const HANDLER_TIMEOUT_MS = 10_000;

interface AppRoute {
  readonly method: string;
  /** With `APP_ADMIN_PATH` before it, for the owner's. */
  readonly pattern: string;
  readonly handler: Handler;
}

/** The app's routes, the visitors' and the owner's. */
export class AppRoutes {
  readonly list: AppRoute[] = [];
  /** The firmware's routes, while the app may add its own. */
  ours: readonly Routes[] | undefined;
  readonly #core: Core;
  readonly #journal: Journal;
  readonly #names: FieldNames;

  constructor(core: Core, journal: Journal, words: string) {
    this.#names = new FieldNames(words);
    this.#core = core;
    this.#journal = journal;
  }

  add(method: string, folder: string, path: string, handler: Handler): void {
    // The relay hears of the routes only when a link is made.
    if (!this.ours) throw new Error("add routes at the start, before any await");
    checkPattern(path);
    if (!folder && isTaken(path, this.ours, this.#core.board.builtIn))
      throw new Error(`${path} would take a path of chipsite's`);
    if (this.list.length === MAX_ROUTES) throw new Error(`an app may have ${MAX_ROUTES} routes`);
    this.list.push({ method, pattern: folder + path, handler });
  }

  /** Nobody can tell which query parameters a handler reads, so the relay is to pass on all. */
  listQueries(): [path: string, names: string[]][] {
    return this.list.filter(isPublic).map(({ pattern }) => [toPrefixPattern(pattern), ["*"]]);
  }

  find({ method, path }: Request, wantsPublic: boolean): AppRoute | undefined {
    return this.list.find(
      (route) =>
        (route.method === "POST") === (method === "POST") &&
        isPublic(route) === wantsPublic &&
        fits(route.pattern, path),
    );
  }

  async answer(request: Request, wantsPublic: boolean): Promise<Response> {
    const route = this.find(request, wantsPublic) as AppRoute;
    const context = new AppContext(new AppRequest(request, route.pattern, this.#names));
    let response: Response;
    try {
      const returned = route.handler(context);
      response = context.finish(isPromise(returned) ? await this.#inTime(returned) : returned);
    } catch (error) {
      if (error instanceof HttpError && isWhole(error.status, 400, 599))
        return text(error.status, error.message);
      // A sender who leaves in the middle of a body is no fault of the app's.
      if (!request.cancelled) this.#journal.fail(`${route.method} ${route.pattern}`, error);
      return text(500, "The chip could not answer this request.");
    }
    if (wantsPublic && response.headers["content-type"] === HTML_TYPE) {
      const policy = this.#core.config.content_security_policy;
      if (policy) response.headers["content-security-policy"] ??= policy;
      if (response.status === 200) response.page = route.pattern;
    }
    return response;
  }

  #inTime(pending: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const timer = this.#core.timers.after(HANDLER_TIMEOUT_MS, "app", () =>
        reject(new Error(`no answer in ${HANDLER_TIMEOUT_MS / 1000} seconds`)),
      );
      pending.then(resolve, reject).then(() => timer.close());
    });
  }
}

function isPublic({ pattern }: AppRoute): boolean {
  return !pattern.startsWith(APP_ADMIN_PATH);
}

/** `get` and `post` for one side of the site. */
export class RouteAdder implements SiteRoutes {
  readonly #routes: AppRoutes;
  readonly #folder: string;

  constructor(routes: AppRoutes, folder: string) {
    this.#routes = routes;
    this.#folder = folder;
  }

  get<Path extends string>(path: Path, handler: Handler<Path>): void {
    this.#routes.add("GET", this.#folder, path, handler as unknown as Handler);
  }

  post<Path extends string>(path: Path, handler: Handler<Path>): void {
    this.#routes.add("POST", this.#folder, path, handler as unknown as Handler);
  }
}

function tableFor(path: string, wantsPublic: boolean) {
  return routeTable<AppRoutes>(
    (["GET", "POST"] as const).map((method) => ({
      method,
      path,
      takes: (routes, request) => routes.find(request, wantsPublic) !== undefined,
      handle: (routes, request) => routes.answer(request, wantsPublic),
    })),
  );
}

const PUBLIC_TABLE = tableFor("/*", true);
const ADMIN_TABLE = tableFor(`${APP_ADMIN_PATH}/*`, false);

/** They come after the firmware's own, and before the files. */
export function publicAppRoutes(routes: AppRoutes): Routes {
  return bindRoutes(PUBLIC_TABLE, routes);
}

export function adminAppRoutes(routes: AppRoutes): Routes {
  return bindRoutes(ADMIN_TABLE, routes);
}
