import { Diagnostics } from "./admin/diagnostics/diagnostics.ts";
import { diagnosticsRoutes } from "./admin/diagnostics/routes.ts";
import { CardFiles } from "./admin/files/card-files.ts";
import { fileRoutes } from "./admin/files/routes.ts";
import { FrontDoor } from "./admin/front-door.ts";
import { AdminGuard } from "./admin/guard.ts";
import { panelRoutes } from "./admin/panel-routes.ts";
import { settingsRoutes } from "./admin/settings/routes.ts";
import { systemRoutes } from "./admin/system-routes.ts";
import { Backups } from "./backups/backups.ts";
import { backupAdminRoutes } from "./backups/routes.ts";
import type { Board } from "./board.ts";
import { loadConfig } from "./config/load-config.ts";
import { ConsoleLog, consoleRoutes } from "./console/console-log.ts";
import { PageViews } from "./console/page-views.ts";
import type { Core } from "./core/core.ts";
import { createCore } from "./core/create-core.ts";
import { FIRMWARE_VERSION } from "./core/version.ts";
import { Display } from "./display/display.ts";
import { edgeAdminRoutes } from "./edge-services/admin-routes.ts";
import { GuestbookAlerts } from "./edge-services/guestbook-alerts.ts";
import { RelayNews } from "./edge-services/relay-news.ts";
import { feedRoutes } from "./feeds/routes.ts";
import { guestbookAdminRoutes } from "./guestbook/admin-routes.ts";
import { Guestbook } from "./guestbook/guestbook.ts";
import { guestbookRoutes } from "./guestbook/routes.ts";
import { History } from "./history/history.ts";
import { historyRoutes } from "./history/routes.ts";
import type { Routes } from "./http/router.ts";
import { Router } from "./http/router.ts";
import { LanServer } from "./lan/lan-server.ts";
import { followNetwork } from "./link/follow-network.ts";
import type { Link } from "./link/link.ts";
import { Portal } from "./portal/portal.ts";
import { rescueRoutes } from "./rescue/routes.ts";
import { startSafeMode } from "./rescue/safe-mode.ts";
import { Sensors } from "./sensors/sensors.ts";
import { siteInfoRoutes } from "./site-info/routes.ts";
import { StatsReporter } from "./stats/reporter.ts";
import { statsRoutes } from "./stats/routes.ts";
import { watchCard } from "./storage/card-watch.ts";
import { adminThingRoutes, lanThingRoutes } from "./things/rest/lan-routes.ts";
import { publicThingRoutes } from "./things/rest/public-routes.ts";
import { Things } from "./things/things.ts";
import { SocketHub } from "./things/websocket/hub.ts";
import { TimeSync } from "./time/time-sync.ts";
import { needsSafeMode } from "./update/crash-count.ts";
import { updateRoutes } from "./update/routes.ts";
import { Updater } from "./update/updater.ts";
import { visitorRoutes } from "./visitors/routes.ts";
import { Visitors } from "./visitors/visitors.ts";
import { Watchdog } from "./watchdog/watchdog.ts";
import { Station } from "./wifi/station.ts";
import { wwwRoutes } from "./www/www.ts";

// For the simulator, which may import only this file and board.ts.
export { describeProblem, findMistakes, parseConfig } from "./config/parse-config.ts";
export { listDeclarations } from "./things/file/list-declarations.ts";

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
  const sensors = new Sensors(core);
  const visitors = new Visitors(core);
  const history = new History(core, sensors, visitors);
  const guestbook = new Guestbook(core);
  guestbook.watch({ onPosted: history.noteGuestbookPost.bind(history) });
  const relayNews = new RelayNews(core);
  new GuestbookAlerts(core, guestbook);
  const backups = new Backups(core, { history, guestbook });
  const things = new Things(core, { sensors, visitors }, guard);
  files.watch(things.file);
  const display = new Display(core, { station, timeSync, sensors, visitors });
  const stats = new StatsReporter(core, { sensors, visitors, guestbook, display, timeSync, things });
  const sockets = new SocketHub(things, stats);
  const consoleLog = new ConsoleLog();
  return {
    files,
    guard,
    updater,
    station,
    timeSync,
    sensors,
    visitors,
    history,
    guestbook,
    relayNews,
    backups,
    things,
    display,
    stats,
    sockets,
    consoleLog,
  };
}

type Features = ReturnType<typeof createFeatures>;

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
    wwwRoutes(core, features.things),
  ];
}

function adminRoutes(core: Core, features: Features): Routes[] {
  const { sensors, display, timeSync, history, guestbook } = features;
  return [
    panelRoutes(core),
    fileRoutes(features.files),
    settingsRoutes(core),
    systemRoutes(core),
    diagnosticsRoutes(new Diagnostics(core, { sensors, display, timeSync, history, guestbook })),
    guestbookAdminRoutes(guestbook),
    edgeAdminRoutes(features.relayNews),
    backupAdminRoutes(features.backups),
    updateRoutes(features.updater),
    rescueRoutes(features.updater, features.files),
    adminThingRoutes(features.sockets),
  ];
}

function serveLan(core: Core, features: Features, publicRouter: Router, buffer: Uint8Array): void {
  const { station, display, guard } = features;
  const site = new Router([lanThingRoutes(features.sockets), ...publicRouter.features], core.log);
  const door = new FrontDoor(core, guard, adminRoutes(core, features), site);
  new LanServer(core, new Portal(core, { station, display, guard }, door), buffer);
  features.updater.watchBoot(station, door);
}

/** The link is given the public router and nothing else, so no admin route can be reached through it. */
function serveLink(
  core: Core & { link: Link },
  features: Features,
  publicRouter: Router,
  buffer: Uint8Array,
): void {
  const handler = new PageViews(core, publicRouter, features.visitors, features.consoleLog);
  const site = { handler, buffer, listQueries: publicRouter.listQueries.bind(publicRouter) };
  followNetwork(core.link, site, features.station, features.timeSync);
}

/** Wires the features together and starts them. */
export function startFirmware(board: Board): void {
  board.system.print(`chipsite ${FIRMWARE_VERSION} on ${board.system.model}`);
  const isSafeMode = needsSafeMode(board);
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
  core.timers.after(0, "card", () => watchCard(core, loaded.cardPins, loaded.cardMounted));
  const features = createFeatures(core);
  const publicRouter = new Router(publicRoutes(core, features), core.log);
  serveLan(core, features, publicRouter, buffer);
  serveLink(core, features, publicRouter, buffer);

  if (loaded.problems[0]) {
    const notice = features.display.pin({ title: "Check config.txt", lines: [loaded.problems[0]] });
    core.timers.after(CONFIG_NOTICE_MS, "config", () => notice.close());
  }
}
