import type { Bundled } from "../common/bundled.ts";
import { element } from "../common/dom.ts";
import { count, formatDate } from "../common/format.ts";
import { notice } from "../common/panel.ts";

interface Change {
  readonly date: string;
  readonly title: string;
  readonly text: string;
}

const UNFOLDED_CHANGES = 3;

function timeline(changes: readonly Change[]): HTMLElement {
  const items = changes.map(({ date, title, text }) =>
    element(
      "li",
      {},
      element("time", { class: "label", datetime: date }, formatDate(date)),
      element("h3", {}, title),
      text && element("p", {}, text),
    ),
  );
  return element("ol", { class: "timeline" }, ...items);
}

/** The newest changes, with the older ones folded away. */
export async function makeChangelog(data: Bundled): Promise<HTMLElement[]> {
  const changes = await data.json<Change[]>("/changelog.json");
  if (changes.length === 0) return [notice("Nothing has changed yet.")];
  const newest = timeline(changes.slice(0, UNFOLDED_CHANGES));
  const older = changes.slice(UNFOLDED_CHANGES);
  if (older.length === 0) return [newest];
  return [
    newest,
    element("details", {}, element("summary", {}, count(older.length, "earlier change")), timeline(older)),
  ];
}
