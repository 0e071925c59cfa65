import { APP_ADMIN_PATH } from "../../common/app-api.ts";
import type {
  Closable,
  FetchOptions,
  FetchResponse,
  Kind,
  SensorOptions,
  Site,
  SiteRoutes,
  SiteThing,
  Store,
  Task,
} from "../api.ts";
import type { Core } from "../base/core.ts";
import type { Display } from "../outputs/display/display.ts";
import { LINE_LENGTH, ROW_COUNT } from "../outputs/display/layout.ts";
import type { Things } from "../outputs/things.ts";
import { TICK_MS } from "../things/thing.ts";
import { isBetween } from "../things/values.ts";
import type { AppAlerts } from "./alerts.ts";
import { Daily } from "./daily.ts";
import { Fetcher } from "./fetch/fetcher.ts";
import { guardKind } from "./guard-kind.ts";
import type { Journal } from "./journal.ts";
import { type AppRoutes, RouteAdder } from "./routes.ts";
import { addSensor } from "./sensor.ts";
import { AppStore } from "./store.ts";
import { AppThings, ThingHandle } from "./things.ts";

const MAX_STORES = 16;
/** The boards' timers count in 31 bits. */
const MAX_DELAY_DAYS = 24;

export interface SiteParts {
  readonly core: Core;
  readonly things: Things;
  readonly display: Pick<Display, "addPage">;
  readonly journal: Journal;
  readonly routes: AppRoutes;
  readonly alerts: AppAlerts;
}

function checkDelay(ms: number, minMs: number): number {
  if (isBetween(ms, minMs, MAX_DELAY_DAYS * 86_400_000)) return Math.ceil(ms);
  throw new Error(`the time must be from ${minMs} ms to ${MAX_DELAY_DAYS} days`);
}

/** What `app.ts` is given. It changes no object of the app's, since those may be frozen in flash. */
export class AppSite extends RouteAdder implements Site {
  readonly admin: SiteRoutes;
  readonly #parts: SiteParts;
  readonly #things: AppThings;
  readonly #stores: AppStore<unknown>[] = [];
  #fetcher: Fetcher | undefined;

  constructor(parts: SiteParts) {
    super(parts.routes, "");
    this.admin = new RouteAdder(parts.routes, APP_ADMIN_PATH);
    this.#parts = parts;
    this.#things = new AppThings(parts.things, parts.journal);
  }

  get now(): string | null {
    const { time } = this.#parts.core;
    return time.isSet ? time.stamp() : null;
  }

  thing(id: string): SiteThing {
    return new ThingHandle(this.#things, id);
  }

  sensor(id: string, options: SensorOptions, read: Parameters<Site["sensor"]>[2]): SiteThing {
    addSensor(this.#parts.things.registry, this.#parts.journal, id, options, read);
    return this.thing(id);
  }

  kind(name: string, driver: Kind): void {
    this.#parts.things.file.addKind(name, guardKind(driver, this.#parts.journal));
  }

  every(ms: number, task: Task): Closable {
    const { core, journal } = this.#parts;
    let running: unknown;
    return core.timers.every(checkDelay(ms, TICK_MS), "app", () => {
      if (running) return;
      running = journal.run(`every ${ms} ms`, task)?.then(() => {
        running = undefined;
      });
    });
  }

  after(ms: number, task: Task): Closable {
    const { core, journal } = this.#parts;
    return core.timers.after(checkDelay(ms, 0), "app", () => journal.run(`after ${ms} ms`, task));
  }

  at(time: string, task: Task): Closable {
    const { core, journal } = this.#parts;
    return new Daily(core, time, () => journal.run(`at ${time}`, task));
  }

  store<State>(name: string, initial: State): Store<State> {
    const stores = this.#stores;
    const known = stores.find((store) => store.name === name);
    if (known) return known as Store<State>;
    if (stores.length === MAX_STORES) throw new Error(`an app may have ${MAX_STORES} stores`);
    const store = new AppStore(this.#parts.core, name, initial);
    stores.push(store);
    return store;
  }

  alert(subject: string, text = ""): boolean {
    if (!`${subject ?? ""}`.trim()) throw new Error("an alert needs a subject");
    return this.#parts.alerts.raise("app", `${subject}`, `${text}`);
  }

  fetch(url: string, options: FetchOptions = {}): Promise<FetchResponse> {
    this.#fetcher ??= new Fetcher(this.#parts.core);
    return this.#fetcher.fetch(url, options);
  }

  log(...values: unknown[]): void {
    this.#parts.journal.log(values);
  }

  page(title: string, lines: () => readonly string[]): void {
    const { display, journal } = this.#parts;
    display.addPage(() => {
      let shown = ["Error: see the panel"];
      void journal.run(`page ${title}`, () => {
        shown = lines()
          .slice(0, ROW_COUNT)
          .map((line) => `${line}`.slice(0, ROW_COUNT * LINE_LENGTH));
      });
      return { title: `${title}`, lines: shown };
    });
  }
}
