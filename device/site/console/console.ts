import type { PageView } from "#shared/messages";
import { explain } from "../common/api.ts";
import { countryName, flag } from "../common/countries.ts";
import { byId, element, setText } from "../common/dom.ts";
import { count } from "../common/format.ts";
import { startFrame } from "../common/frame.ts";
import { viewRows, watchViews } from "../common/recent-views.ts";

function requestRow({ time, country, method, path, status }: PageView): HTMLElement {
  const date = new Date(time * 1000);
  const clock =
    date.toDateString() === new Date().toDateString()
      ? date.toLocaleTimeString(undefined, { hourCycle: "h23", timeStyle: "medium" })
      : date.toLocaleDateString(undefined, { day: "numeric", month: "short" });
  return element(
    "li",
    { class: "columns" },
    element("time", { datetime: date.toISOString(), title: date.toLocaleString() }, clock),
    element("span", {}, flag(country), element("span", { class: "country" }, countryName(country))),
    element("span", {}, element("span", { class: "method" }, method), ` ${path}`),
    element("span", { class: status < 400 ? "served" : "refused" }, String(status)),
  );
}

const showRows = viewRows(byId("requests"), requestRow);
const pauseButton = byId("pause");
let latest: readonly PageView[] = [];
let isPaused = false;

function show(): void {
  setText(pauseButton, isPaused ? "Resume" : "Pause");
  setText(byId("console-state"), isPaused ? "Paused" : count(latest.length, "request"));
  if (!isPaused) showRows(latest);
}

watchViews(startFrame("console"), (views, error) => {
  latest = views;
  const silence = error
    ? explain(error)
    : "No public request since the chip woke. The next one will appear here.";
  setText(byId("console-note"), views.length > 0 ? "" : silence);
  show();
});
pauseButton.addEventListener("click", () => {
  isPaused = !isPaused;
  show();
});
