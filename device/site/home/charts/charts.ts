import { type Series, VISITS_ID } from "../../../common/history-api.ts";
import type { Bundled } from "../../common/bundled.ts";
import { onFittingChange, pickChannel, publicChannels, unfitted } from "../../common/chart/picker.ts";
import { historyUrl, RANGES, rangeNamed } from "../../common/chart/ranges.ts";
import { byId, chosen, whenInView } from "../../common/dom.ts";
import { FetchOnce } from "../../common/fetch-once.ts";
import type { Live } from "../../common/live.ts";
import { notice, Panel } from "../../common/panel.ts";
import type { Scale, Units } from "../../common/units.ts";

/** The chip adds a row this often, so there is no use in asking sooner. */
const LOG_LIFETIME_MS = RANGES.day.stepSeconds * 1000;

async function makeCharts(live: Live, logs: FetchOnce, scale: Scale): Promise<HTMLElement | HTMLElement[]> {
  if (live.stats?.timestamp === "unknown")
    return notice("The chip does not know the time yet, so it is not logging.");
  const range = rangeNamed(chosen(byId("range")));
  const channels = (await publicChannels(logs)).filter(({ id }) => !unfitted(live).includes(id));
  const channel = pickChannel(byId("metric"), channels);
  const ids = channel ? [channel.id, VISITS_ID] : [VISITS_ID];
  const both = await Promise.all(ids.map((id) => logs.json<Series>(historyUrl(id, `range=${range.name}`))));
  if (both.every(({ points }) => points.length === 0))
    return notice(`Nothing logged yet. A point is added every ${range.stepName}.`);
  const { chart } = await import("../../common/chart/chart.ts");
  return both.map((series) => chart(series, range, scale));
}

/** The sensor and visit charts. Nothing is fetched until they come into view. */
export function startCharts(live: Live, units: Units, data: Bundled): void {
  const container = byId("charts");
  const logs = new FetchOnce((url) => data.text(url));
  const panel = new Panel(container, live, () => makeCharts(live, logs, units.scale));
  const redraw = (): void => void panel.load();
  let isInView = false;
  new IntersectionObserver((entries) => {
    isInView = entries.some((entry) => entry.isIntersecting);
  }).observe(container);

  whenInView(container, async () => {
    await live.settled();
    redraw();
    byId("logs").addEventListener("change", redraw);
    units.onChange(redraw);
    onFittingChange(live, redraw);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
    let loadedAt = Date.now();
    live.on("stats", ({ online }) => {
      if (!online || !isInView || Date.now() - loadedAt < LOG_LIFETIME_MS) return;
      loadedAt = Date.now();
      logs.forget();
      redraw();
    });
  });
}
