import { isRecord } from "#shared/json";
import { isChipsVisit, normalizeCountry, type PageView } from "#shared/messages";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";
import type { Request, RequestHandler, Response } from "../../net/http/message.ts";
import type { VisitorHandler, VisitorRequest } from "../../net/link/visitor-request.ts";
import type { ConsoleLog } from "./console-log.ts";
import { StatusLed } from "./status-led.ts";

const MAX_BATCH_ID_LENGTH = 64;

export interface VisitCounter {
  lastBatchId: string;
  record(country: string, count: number): void;
}

type ViewsCore = Pick<Core, "board" | "config" | "timers" | "time" | "link">;

function isPageView(value: unknown): value is PageView {
  if (!isRecord(value) || typeof value.time !== "number" || typeof value.status !== "number") return false;
  return [value.country, value.method, value.path].every((field) =>
    /^[^\t\n]{1,100}$/.test(String(field ?? "")),
  );
}

/** A browser, not signed in as the owner, that did not come from one of the chip's own pages. */
function isLanArrival(request: Request): boolean {
  if (request.method !== "GET" || request.header("authorization")) return false;
  const isInside = request.header("referer")?.startsWith(`http://${request.header("host")}/`);
  return !isInside && request.header("accept")?.startsWith("text/html") === true;
}

/** Counts public page views, those that the chip answers and those that the edge reports. */
export class PageViews implements VisitorHandler, LinkListener {
  readonly #core: ViewsCore;
  readonly #router: RequestHandler;
  readonly #visitors: VisitCounter;
  readonly #console: ConsoleLog;
  readonly #led: StatusLed;

  constructor(core: ViewsCore, publicRouter: RequestHandler, visitors: VisitCounter, consoleLog: ConsoleLog) {
    this.#core = core;
    this.#router = publicRouter;
    this.#visitors = visitors;
    this.#console = consoleLog;
    this.#led = new StatusLed(core);
    core.link.watch(this);
  }

  async handle(request: VisitorRequest): Promise<Response> {
    const response = await this.#router.handle(request);
    if (!request.uncounted) this.#count(request, response, isChipsVisit);
    return response;
  }

  /** A site with a Worker has its public there, and the LAN is the owner's. One without counts the LAN. */
  onLan(site: RequestHandler): RequestHandler {
    if (this.#core.link.isConfigured) return site;
    return {
      handle: async (request) => {
        const response = await site.handle(request);
        this.#count(request, response, () => isLanArrival(request));
        return response;
      },
    };
  }

  #count(request: Request, { page, status }: Response, isVisit: (view: PageView) => boolean): void {
    const { method, country } = request;
    if (page === undefined || method === "HEAD") return;
    const view = { time: Math.floor(this.#core.time.unixMs() / 1000), country, method, path: page, status };
    if (isVisit(view)) this.#visitors.record(country, 1);
    this.#console.add(view);
    this.#led.blink();
  }

  onLinkEvent(name: string, batch: unknown): void {
    if (name !== "views" || !isRecord(batch)) return;
    const { id, visits, recent } = batch;
    if (typeof id !== "string" || id.length > MAX_BATCH_ID_LENGTH) return;
    if (id !== this.#visitors.lastBatchId && Array.isArray(visits) && Array.isArray(recent)) {
      this.#visitors.lastBatchId = id;
      for (const visit of visits) {
        const [country, count] = Array.isArray(visit) ? visit : [];
        if (Number.isSafeInteger(count) && count > 0) this.#visitors.record(normalizeCountry(country), count);
      }
      for (const view of recent) if (isPageView(view)) this.#console.add(view);
      this.#led.blink();
    }
    this.#core.link.sendEvent("views-counted", { id });
  }
}
