import { CONSOLE_LENGTH } from "#shared/limits";
import type { PageView } from "#shared/messages";
import type { Live } from "./live.ts";

function isSame(one: PageView, other: PageView): boolean {
  return (["time", "country", "method", "path", "status"] as const).every((key) => one[key] === other[key]);
}

/**
 * Joins the chip's list to the views known already, newest first. The edge streams a view before the chip
 * hears of it, so either list may have views that the other lacks. Known views keep their identity.
 */
export function mergeViews(known: readonly PageView[], fetched: readonly PageView[]): PageView[] {
  const unmatched = [...known];
  const fresh = fetched.filter((view) => {
    const index = unmatched.findIndex((other) => isSame(view, other));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
  return [...known, ...fresh].sort((one, other) => other.time - one.time).slice(0, CONSOLE_LENGTH);
}

/** Reports the latest public requests, newest first, whenever they change; and the error, if they cannot be had. */
export function watchViews(live: Live, show: (views: readonly PageView[], error?: unknown) => void): void {
  let views: PageView[] = [];
  const load = async (): Promise<void> => {
    try {
      const fetched = await live.enclosed.json<PageView[]>("/console.json");
      views = mergeViews(views, fetched);
      show(views);
    } catch (error) {
      show(views, error);
    }
  };
  // Not before the stream is open, or a view could fall between the two.
  live.once("connection", load);
  live.on("missed", () => live.connection === "connecting" || load());
  live.on("back", load);
  live.on("view", (view) => {
    views = [view, ...views].slice(0, CONSOLE_LENGTH);
    show(views);
  });
}

/** Makes a list's children match `views`. Rows that stay are left alone, so only new ones animate. */
export function viewRows(
  list: Element,
  makeRow: (view: PageView) => Element,
): (views: readonly PageView[]) => void {
  const rows = new WeakMap<PageView, Element>();
  return (views) => {
    views.forEach((view, index) => {
      const row = rows.get(view) ?? makeRow(view);
      rows.set(view, row);
      if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
    });
    while (list.children.length > views.length) list.lastElementChild?.remove();
  };
}
