import { DurableObject } from "cloudflare:workers";
import { Hono } from "hono";
import type { PageView } from "#shared/messages";
import { type Clock, systemClock } from "../common/clock.ts";
import type { HitReport } from "../common/crowd.ts";
import type { Env, RelayObject } from "../common/env.ts";
import { RateLimiter, rateLimitOf } from "../common/rate-limiter.ts";
import type { Reader } from "../common/reader.ts";
import { Scheduler } from "../common/scheduler.ts";
import { startAlerts } from "./alerts/alerts.ts";
import { Backups } from "./backups/backups.ts";
import { Crowd } from "./crowd/crowd.ts";
import { ChipLink } from "./link/chip-link.ts";
import { Hubs } from "./live/hubs.ts";
import { LiveFeed } from "./live/live-feed.ts";
import { Maintenance } from "./maintenance/maintenance.ts";
import { ChipProxy } from "./proxy/chip-proxy.ts";
import { publicRoutes } from "./public-routes.ts";
import { SiteProfile } from "./site/site-profile.ts";
import { UptimeRecord } from "./uptime/uptime-record.ts";
import { ViewLedger } from "./views/view-ledger.ts";
import { Weather } from "./weather/weather.ts";

/** The Durable Object that holds the chip's link. It only wires features together. */
export class Relay extends DurableObject<Env> implements RelayObject {
  /** Routes for the requests that the chip makes over the link. Visitors cannot reach them. */
  protected readonly services = new Hono();
  readonly #scheduler: Scheduler;
  readonly #link: ChipLink;
  readonly #live: LiveFeed;
  readonly #crowd: Crowd;
  readonly #public: Hono;

  constructor(state: DurableObjectState, env: Env, clock: Clock = systemClock) {
    super(state, env);
    const { storage } = state;
    const scheduler = new Scheduler(storage, clock);
    const { services } = this;
    const link: ChipLink = new ChipLink({
      state,
      env,
      clock,
      scheduler,
      services,
      purge: () => proxy.copies.purge(),
    });
    const site = new SiteProfile(storage);
    const maintenance = new Maintenance(storage, link, clock);
    const weather = new Weather({ storage, clock, scheduler, link, site });
    const uptime = new UptimeRecord({ storage, clock, link, maintenance });
    const live = new LiveFeed({
      link,
      clock,
      hubs: new Hubs(env.HUB),
      extraStats: () => ({ outdoor: weather.outdoor(), maintenance: maintenance.isActive || undefined }),
    });
    const views = new ViewLedger(state, link, clock);
    const onView = (view: PageView, reader: Reader, isCountedByChip = false): void => {
      live.showView(view);
      views.record(view, reader, isCountedByChip);
    };
    const limiter = new RateLimiter(clock, rateLimitOf(env, "edge"));
    const chipLimiter = new RateLimiter(clock, rateLimitOf(env, "chip"));
    const crowd = new Crowd({ clock, limiter, onView });
    const proxy = new ChipProxy({
      storage,
      assets: env.ASSETS,
      link,
      clock,
      crowd,
      limiter: chipLimiter,
      onView,
    });
    for (const listener of [site, maintenance, weather, uptime, live, views]) link.watch(listener);
    services.route("/", maintenance.services());
    services.route("/", views.services());
    services.route("/", proxy.copies.services());
    const outbox = startAlerts({ storage, env, clock, scheduler, link, services, site, maintenance });
    const backups = new Backups({ storage, bucket: env.BACKUP, clock, scheduler, link, outbox });
    link.watch(backups);
    services.route("/", backups.services());

    this.#scheduler = scheduler;
    this.#link = link;
    this.#live = live;
    this.#crowd = crowd;
    this.#public = publicRoutes({ clock, link, limiter, crowd, live, proxy, site, maintenance, uptime });
  }

  override fetch(request: Request): Response | Promise<Response> {
    return this.#public.fetch(request);
  }

  /** Called by the Worker, with the requests that it answered for a crowd. */
  takeHits(report: HitReport): void {
    this.#crowd.takeHits(report);
  }

  /** Called by a hub that has viewers. */
  enlistHub(id: string): void {
    this.#live.enlistHub(id);
  }

  override alarm(): Promise<void> {
    return this.#scheduler.runDue();
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    return this.#link.receive(socket, message);
  }

  override webSocketClose(socket: WebSocket): void {
    this.#link.socketClosed(socket);
  }

  override webSocketError(socket: WebSocket): void {
    this.#link.socketClosed(socket);
  }
}
