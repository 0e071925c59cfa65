import { type Bundle, HOME_BUNDLE_PATH } from "#shared/bundles";
import { getJson } from "../common/api.ts";
import { Bundled } from "../common/bundled.ts";
import { byId, whenInView } from "../common/dom.ts";
import { startFrame } from "../common/frame.ts";
import { Panel } from "../common/panel.ts";
import { Units } from "../common/units.ts";
import { startBoard } from "./board.ts";
import { makeChangelog } from "./changelog.ts";
import { startCharts } from "./charts/charts.ts";
import { makeVisitors } from "./map/visitors.ts";
import { makeCarousel } from "./photos/carousel.ts";
import { arrangeSections } from "./sections.ts";
import { showThings } from "./things.ts";
import { startTicker } from "./ticker.ts";
import { showWeather } from "./weather.ts";

arrangeSections();
const live = startFrame("console");
const below = new Bundled(async () => {
  await live.settled();
  return live.isOnLan ? {} : getJson<Bundle>(HOME_BUNDLE_PATH);
});
const units = new Units();
startBoard(live, units);
startTicker(live);
startCharts(live, units, below);

function showExtras(): void {
  showWeather(live.stats?.outdoor, units.scale);
  showThings(live.stats?.things ?? [], live.stats?.things_omitted ?? 0, units.scale);
}
live.on("stats", showExtras);
live.on("things", showExtras);
units.onChange(showExtras);

for (const [id, make] of [
  ["visitor-map", makeVisitors],
  ["photos", makeCarousel],
  ["changelog", makeChangelog],
] as const) {
  const panel = new Panel(byId(id), live, () => make(below));
  whenInView(byId(id), () => panel.load());
}
