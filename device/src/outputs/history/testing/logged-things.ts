import { HISTORY_FORMAT } from "../../../helloesp/names/history.ts";
import { Visitors } from "../../../site/visitors/visitors.ts";
import { ask } from "../../../testing/ask.ts";
import { startBench } from "../../../things/testing/bench.ts";
import { History } from "../history.ts";
import { historyRoutes } from "../routes.ts";
import { MINUTE } from "./site.ts";

export const LEVEL = {
  ...{ id: "level", kind: "setting", type: "number", default: 3141 },
  ...{ name: "Level", unit: "m", public: true, log: true },
};
export const LIGHT = { id: "light", kind: "switch", pin: 25, log: true };

/** The real things with a history, three minutes before a sample. */
export async function bootThings(entries, { isMounted = true, onCard = true, ...options } = {}) {
  const bench = await startBench(entries, { now: "2026-04-20T09:02:00Z", ...options, isMounted: false });
  const { core, clock } = bench;
  core.storage.onCard = onCard;
  const history = new History(core, bench.things, new Visitors(core), HISTORY_FORMAT);
  const routes = [historyRoutes(history)];
  if (isMounted) core.mount();
  await clock.advance(0);
  const local = (url) =>
    ask(core, routes, url, { via: "lan", address: "192.168.1.9", headers: { host: "192.168.1.20" } });
  return {
    ...bench,
    history,
    local,
    visit: (url) => ask(core, routes, url),
    points: async (id, query = "") => (await local(`/api/things/${id}/history?${query}`)).json().points,
    logged: () => core.board.system.printed.join("\n"),
    async sample(values) {
      for (const [id, value] of Object.entries(values)) await bench.post(id, value);
      clock.advanceSync(5 * MINUTE);
    },
  };
}
