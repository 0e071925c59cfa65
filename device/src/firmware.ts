import { FIRMWARE_VERSION } from "../common/version.ts";
import type { BuiltApp } from "./app/built-app.ts";
import { judgeLastRun } from "./app/last-run.ts";
import { adminAppRoutes, publicAppRoutes } from "./app/routes.ts";
import { AppRunner } from "./app/runner.ts";
import { appStatusRoutes } from "./app/status-routes.ts";
import { watchCard } from "./base/card-watch.ts";
import { loadConfig } from "./base/config/load-config.ts";
import type { Core } from "./base/core.ts";
import type { Board } from "./board.ts";
import { createCore } from "./create-core.ts";
import { importHelloEsp } from "./helloesp/guestbook/import.ts";
import { HistoryImporter } from "./helloesp/history/importer.ts";
import { HISTORY_FORMAT } from "./helloesp/names/history.ts";
import { formatUptime, helloEspStats } from "./helloesp/names/stats.ts";
import type { Routes } from "./net/http/router.ts";
import { Router } from "./net/http/router.ts";
import { LanServer } from "./net/lan/lan-server.ts";
import { followNetwork } from "./net/link/follow-network.ts";
import type { Link } from "./net/link/link.ts";
import { TimeSync } from "./net/time/time-sync.ts";
import { Station } from "./net/wifi/station.ts";
import { Display } from "./outputs/display/display.ts";
import { History } from "./outputs/history/history.ts";
import { historyRoutes } from "./outputs/history/routes.ts";
import { adminThingRoutes, lanThingRoutes } from "./outputs/rest/lan-routes.ts";
import { publicThingRoutes } from "./outputs/rest/public-routes.ts";
import { StatsReporter } from "./outputs/stats/reporter.ts";
import { statsRoutes } from "./outputs/stats/routes.ts";
import { Things } from "./outputs/things.ts";
import { SocketHub } from "./outputs/websocket/hub.ts";
import { ConsoleLog, consoleRoutes } from "./site/console/console-log.ts";
import { PageViews } from "./site/console/page-views.ts";
import { feedRoutes } from "./site/feeds/routes.ts";
import { wwwRoutes } from "./site/files/www.ts";
import { guestbookAdminRoutes } from "./site/guestbook/admin-routes.ts";
import { Guestbook } from "./site/guestbook/guestbook.ts";
import { guestbookRoutes } from "./site/guestbook/routes.ts";
import { siteInfoRoutes } from "./site/info/routes.ts";
import { visitorRoutes } from "./site/visitors/routes.ts";
import { Visitors } from "./site/visitors/visitors.ts";
import { Diagnostics } from "./system/admin/diagnostics/diagnostics.ts";
import { diagnosticsRoutes } from "./system/admin/diagnostics/routes.ts";
import { CardFiles } from "./system/admin/files/card-files.ts";
import { fileRoutes } from "./system/admin/files/routes.ts";
import { AdminGuard } from "./system/admin/guard.ts";
import { LanDispatcher } from "./system/admin/lan-dispatcher.ts";
import { panelRoutes } from "./system/admin/panel-routes.ts";
import { settingsRoutes } from "./system/admin/settings/routes.ts";
import { systemRoutes } from "./system/admin/system-routes.ts";
import { Backups } from "./system/backups/backups.ts";
import { backupAdminRoutes } from "./system/backups/routes.ts";
import { edgeAdminRoutes } from "./system/edge-services/admin-routes.ts";
import { audienceRoutes } from "./system/edge-services/audience-routes.ts";
import { GuestbookAlerts } from "./system/edge-services/guestbook-alerts.ts";
import { RelayStatus } from "./system/edge-services/relay-status.ts";
import { Improv } from "./system/improv/improv.ts";
import { Portal } from "./system/portal/portal.ts";
import { rescueRoutes } from "./system/rescue/routes.ts";
import { startSafeMode } from "./system/rescue/safe-mode.ts";
import { needsSafeMode } from "./system/update/crash-count.ts";
import { updateRoutes } from "./system/update/routes.ts";
import { Updater } from "./system/update/updater.ts";
import { Watchdog } from "./system/watchdog/watchdog.ts";

// For the simulator, which wires up a part for each declared thing.
export { listDeclarations } from "./list-declarations.ts";
export type { BuiltApp };

/** Every body passes through one buffer of this size, on the link and on the LAN. */
const TRANSFER_BUFFER_BYTES = 4096;
const CONFIG_NOTICE_MS = 30_000;

/** Features hear of a mounted card in the order in which they are made here. */
function createFeatures(core: Core) {
  const files = new CardFiles(core);
  const guard = new AdminGuard(core);
  const updater = new Updater(core);
  const station = new Station(core);
  const timeSync = new TimeSync(core, station);
  new Watchdog(core, station);
  new Improv(core, station);
  const visitors = new Visitors(core);
  const things = new Things(core, visitors, guard);
  const history = new History(core, things, visitors, HISTORY_FORMAT);
  files.watch(history);
  const importer = new HistoryImporter(core, visitors);
  const guestbook = new Guestbook(core, importHelloEsp);
  guestbook.watch({ onPosted: history.noteGuestbookPost.bind(history) });
  const relayStatus = new RelayStatus(core);
  new GuestbookAlerts(core, guestbook);
  const backups = new Backups(core, { importer, guestbook });
  files.watch(things.file);
  const display = new Display(core, { station, timeSync, registry: things.registry, visitors });
  const stats = new StatsReporter(core, { things, visitors, guestbook, display, timeSync }, helloEspStats);
  const sockets = new SocketHub(things, stats);
  const consoleLog = new ConsoleLog();
  return {
    files,
    guard,
    updater,
    station,
    timeSync,
    visitors,
    history,
    guestbook,
    relayStatus,
    backups,
    things,
    display,
    stats,
    sockets,
    consoleLog,
  };
}

type Features = ReturnType<typeof createFeatures> & { app?: AppRunner };

function publicRoutes(core: Core, features: Features): Routes[] {
  return [
    statsRoutes(features.stats),
    consoleRoutes(features.consoleLog),
    visitorRoutes(features.visitors),
    historyRoutes(features.history),
    guestbookRoutes(features.guestbook),
    feedRoutes(features.guestbook),
    siteInfoRoutes(core),
    publicThingRoutes(features.things),
    ...(features.app ? [publicAppRoutes(features.app.routes)] : []),
    wwwRoutes(core, features.things),
  ];
}

function adminRoutes(core: Core, features: Features): Routes[] {
  const { things, display, timeSync, history, guestbook, app } = features;
  return [
    panelRoutes(core),
    fileRoutes(features.files),
    settingsRoutes(core),
    systemRoutes(core),
    diagnosticsRoutes(
      new Diagnostics(core, { things, display, timeSync, history, guestbook, app, formatUptime }),
    ),
    guestbookAdminRoutes(guestbook),
    edgeAdminRoutes(features.relayStatus),
    audienceRoutes(core.link),
    backupAdminRoutes(features.backups),
    updateRoutes(features.updater),
    rescueRoutes(features.updater, features.files),
    adminThingRoutes(features.sockets),
    appStatusRoutes(app),
    ...(app ? [adminAppRoutes(app.routes)] : []),
  ];
}

/** Gives all the routes that it serves. */
function serveLan(
  core: Core,
  features: Features,
  publicRouter: Router,
  views: PageViews,
  buffer: Uint8Array,
): Routes[] {
  const { station, display, guard } = features;
  const site = new Router([lanThingRoutes(features.sockets), ...publicRouter.features], core.log);
  const dispatcher = new LanDispatcher(core, guard, adminRoutes(core, features), views.onLan(site));
  new LanServer(core, new Portal(core, { station, display, guard }, dispatcher), buffer);
  features.updater.watchBoot(station, dispatcher);
  return [...site.features, ...dispatcher.adminRouter.features];
}

/** The link is given the public router and nothing else, so no admin route can be reached through it. */
function serveLink(
  core: Core & { link: Link },
  features: Features,
  publicRouter: Router,
  handler: PageViews,
  buffer: Uint8Array,
): void {
  const appRoutes = features.app?.routes;
  const listQueries = () => [...publicRouter.listQueries(), ...(appRoutes?.listQueries() ?? [])];
  const site = { handler, buffer, listQueries };
  followNetwork(core.link, site, features.station, features.timeSync);
}

/** Wires the features together and starts them. */
export function startFirmware(board: Board, app?: BuiltApp): void {
  board.system.print(`chipsite ${FIRMWARE_VERSION} on ${board.system.model}`);
  if (app) board.system.print(`app ${app.hash}`);
  const appBoot = app && judgeLastRun(board, app.hash);
  const isSafeMode = needsSafeMode(board, appBoot?.isBlamed);
  const loaded = loadConfig(board);
  const core = createCore(board, loaded);
  for (const problem of loaded.problems) core.log.write("config", problem);
  if (board.system.resetReason !== "power-on" && board.system.resetReason !== "restart") {
    core.log.write("boot", `the last run ended in: ${board.system.resetReason}`);
  }
  const buffer = new Uint8Array(TRANSFER_BUFFER_BYTES);
  if (isSafeMode) {
    startSafeMode(core, loaded, buffer);
    return;
  }

  // Features load their data on a turn of their own, where the whole stack is theirs.
  core.timers.after(0, "card", () => {
    watchCard(core, loaded.cardPins, loaded.cardMounted);
    features.app?.start(routes);
  });
  const features: Features = createFeatures(core);
  if (app && appBoot) features.app = new AppRunner(core, app, appBoot, features);
  const publicRouter = new Router(publicRoutes(core, features), core.log);
  const views = new PageViews(core, publicRouter, features.visitors, features.consoleLog);
  const routes = serveLan(core, features, publicRouter, views, buffer);
  serveLink(core, features, publicRouter, views, buffer);

  if (loaded.problems[0]) {
    const notice = features.display.pin({ title: "Check config.txt", lines: [loaded.problems[0]] });
    core.timers.after(CONFIG_NOTICE_MS, "config", () => notice.close());
  }
}
