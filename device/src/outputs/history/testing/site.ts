import { NUMBER } from "../../../../common/channels.ts";
import { HistoryImporter } from "../../../helloesp/history/importer.ts";
import { HISTORY_FORMAT } from "../../../helloesp/names/history.ts";
import { visitorRoutes } from "../../../site/visitors/routes.ts";
import { Visitors } from "../../../site/visitors/visitors.ts";
import { ask } from "../../../testing/ask.ts";
import { MemoryVolume } from "../../../testing/memory-volume.ts";
import { createTestCore } from "../../../testing/test-core.ts";
import { History, SENSORS_START_MS } from "../history.ts";
import { historyRoutes } from "../routes.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const AIR_IDS = ["temperature", "humidity", "pressure", "co2", "voc"];

/** Stands in for the things, with the built-in readings alone. */
function thingsOf(air) {
  const readings = () =>
    Object.values(air).map((value, index) => ({
      id: AIR_IDS[index],
      value,
      channel: NUMBER,
      isPublic: true,
    }));
  return { registry: { readings }, file: { whenApplied: (task) => task() }, isLocal: () => false };
}

/** Boots the counters and the history on `card`. With `settle`, they have done their first work by `now`. */
export function bootSite({
  card = new MemoryVolume(),
  now = "2026-04-20T09:02:00Z",
  zone,
  settle = true,
  onCard = true,
} = {}) {
  const leadMs = settle ? SENSORS_START_MS : 0;
  const core = createTestCore({ card, now: new Date(Date.parse(now) - leadMs).toISOString(), zone });
  core.storage.onCard = onCard;
  const air = { temperatureC: 20, humidityPercent: 40, pressureHpa: 1013.25, co2Ppm: 612, vocPpb: 32 };
  const visitors = new Visitors(core);
  const history = new History(core, thingsOf(air), visitors, HISTORY_FORMAT);
  const importer = new HistoryImporter(core, visitors);
  const routes = [visitorRoutes(visitors), historyRoutes(history)];
  const { clock } = core.board;
  const get = (url, options) => ask(core, routes, url, options);
  core.mount();
  if (settle) clock.advanceSync(leadMs);
  return {
    core,
    card,
    air,
    visitors,
    history,
    importer,
    routes,
    get,
    json: async (url) => (await get(url)).json(),
    /** A CSV's rows without its header. */
    rows: async (url) => (await get(url)).text.trim().split(/\r?\n/).slice(1),
    pass: (ms) => clock.advanceSync(ms),
    setClock: (isoTime) => clock.setUnixMs(Date.parse(isoTime)),
    logged: () => core.board.system.printed.join("\n"),
    pullCard() {
      card.present = false;
      core.storage.lost();
    },
    insertCard() {
      card.present = true;
      core.mount();
    },
  };
}
