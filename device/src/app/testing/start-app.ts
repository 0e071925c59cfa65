import { publicThingRoutes } from "../../outputs/rest/public-routes.ts";
import { ask } from "../../testing/ask.ts";
import { startBench } from "../../things/testing/bench.ts";
import { judgeLastRun } from "../last-run.ts";
import { adminAppRoutes, publicAppRoutes } from "../routes.ts";
import { AppRunner } from "../runner.ts";

/** Boots `setup` as the firmware does, on the things' bench. */
export async function startApp(setup, { things = [], words = "", resetReason = "power-on", ...parts } = {}) {
  const bench = await startBench(things, { ...parts, isMounted: false });
  const { core, clock, card } = bench;
  core.board.system.resetReason = resetReason;
  const pages = [];
  const updater = { state: "idle", restart: (reason) => core.lifecycle.restart(reason) };
  const features = { things: bench.things, display: { addPage: (page) => pages.push(page) }, updater };
  const runner = new AppRunner(core, { setup, hash: "a1", words }, judgeLastRun(core.board, "a1"), features);
  const ours = publicThingRoutes(bench.things);
  if (card.present) core.mount();
  runner.start([ours]);
  await clock.advance(0);
  return {
    ...bench,
    runner,
    pages,
    visit: (url, options) => ask(core, [ours, publicAppRoutes(runner.routes)], url, options),
    admin: (url, options) => ask(core, [adminAppRoutes(runner.routes)], url, options),
    errors: () => runner.status().errors.map(({ during, message }) => `${during}: ${message}`),
    printed: () => core.board.system.printed.join("\n"),
  };
}
