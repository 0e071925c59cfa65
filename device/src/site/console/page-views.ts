import { isRecord } from "@chipsite/shared/json";
import { isVisit, normalizeCountry, type PageView } from "@chipsite/shared/messages";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";
import type { RequestHandler, Response } from "../../net/http/message.ts";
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
    const { method, country } = request;
    if (response.page === undefined || method === "HEAD" || request.uncounted) return response;
    const time = Math.floor(this.#core.time.unixMs() / 1000);
    const view = { time, country, method, path: response.page, status: response.status };
    if (isVisit(view)) this.#visitors.record(country, 1);
    this.#console.add(view);
    this.#led.blink();
    return response;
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
