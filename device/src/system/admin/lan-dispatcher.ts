import type { Core } from "../../base/core.ts";
import type { Request, RequestHandler, Response } from "../../net/http/message.ts";
import { JSON_TYPE, jsonArray, streamed } from "../../net/http/responses.ts";
import {
  bindRoutes,
  findPath,
  Router,
  type Routes,
  type RouteTable,
  routeTable,
} from "../../net/http/router.ts";
import type { AdminGuard } from "./guard.ts";
import { isolateFromPanel } from "./isolation.ts";

type DoorCore = Pick<Core, "log">;

const ADMIN_FOLDER = "/admin/";

function* describeRoutes({ features }: Router): Generator<object, void> {
  for (const { table } of features) for (const { method, path } of table) yield { method, path };
}

const TABLE = routeTable<LanDispatcher>([
  {
    method: "GET",
    path: "/admin/routes",
    handle: (door) => streamed(JSON_TYPE, jsonArray(describeRoutes(door.adminRouter))),
  },
]);

/** The LAN's handler: admin paths pass the guard to the admin routes, and all else goes to `site`. */
export class LanDispatcher implements RequestHandler {
  readonly adminRouter: Router;
  readonly #guard: AdminGuard;
  readonly #site: RequestHandler;
  /** The few admin routes outside the folder, which every request must be compared with. */
  readonly #routesElsewhere: RouteTable<unknown>;

  constructor(core: DoorCore, guard: AdminGuard, adminRoutes: readonly Routes[], site: RequestHandler) {
    this.adminRouter = new Router([...adminRoutes, bindRoutes(TABLE, this)], core.log);
    this.#routesElsewhere = adminRoutes.flatMap(({ table }) =>
      table.filter(({ path }) => !path.startsWith(ADMIN_FOLDER)),
    );
    this.#guard = guard;
    this.#site = site;
  }

  handle(request: Request): Promise<Response> {
    if (request.path.startsWith(ADMIN_FOLDER) || findPath(this.#routesElsewhere, request.path) >= 0) {
      const refusal = this.#guard.check(request);
      return refusal ? Promise.resolve(refusal) : this.adminRouter.handle(request).then(keepFromOtherSites);
    }
    const answer = this.#site.handle(request);
    // Most requests have neither header, and are spared the memory of one more promise.
    if (request.header("authorization") === undefined && request.header("origin") === undefined)
      return answer;
    return answer.then((response) => {
      isolateFromPanel(request, response);
      return response;
    });
  }
}

/** Over plain HTTP, another site's `<script>` or `<img>` asks with no header that gives it away. */
function keepFromOtherSites(response: Response): Response {
  response.headers["cross-origin-resource-policy"] = "same-origin";
  return response;
}
