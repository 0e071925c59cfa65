import { getJson } from "../common/api.ts";
import { byId, type Child, element, setText } from "../common/dom.ts";
import { count } from "../common/format.ts";
import { startFrame } from "../common/frame.ts";
import { notice, Panel } from "../common/panel.ts";
import { type Entry, isEntryId, type Listing, type Located, onModerated } from "./entries.ts";
import { SigningForm } from "./form.ts";
import { fetchReplies, hasFoldedReplies, threadItem } from "./thread.ts";

/** What is listed. The address holds it, so that links and the back button work. */
interface View {
  readonly page: number;
  readonly query: string;
}

const MAX_QUERY_LENGTH = 64;
const form = new SigningForm();
const queryField = byId<HTMLInputElement>("query");
const onReply = (entry: Entry): void => form.replyTo(entry);

function viewInAddress(): View {
  const parameters = new URLSearchParams(location.search);
  const page = parameters.get("page") ?? "";
  const query = [...(parameters.get("q") ?? "").trim()].slice(0, MAX_QUERY_LENGTH).join("");
  return { page: /^[1-9]\d{0,5}$/.test(page) ? Number(page) : 1, query };
}

function addressOf(path: string, { page, query }: View): string {
  const parameters = String(
    new URLSearchParams({ ...(page > 1 && { page: String(page) }), ...(query && { q: query }) }),
  );
  return parameters ? `${path}?${parameters}` : path;
}

function pager(view: View, hasMore: boolean): Child {
  if (view.page === 1 && !hasMore) return undefined;
  const link = (label: string, step: number): HTMLElement => {
    const next = { ...view, page: view.page + step };
    const anchor = element(
      "a",
      { href: addressOf("/guestbook", next), rel: step > 0 ? "next" : "prev" },
      label,
    );
    anchor.addEventListener("click", async (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      await go(next);
      byId("tally").focus();
    });
    return anchor;
  };
  return element(
    "nav",
    { class: "pager", "aria-label": "Pages of notes" },
    view.page > 1 && link("← Newer", -1),
    element("span", { class: "label" }, `Page ${view.page}`),
    hasMore && link("Older →", 1),
  );
}

function tally({ total, countries, matching }: Listing, query: string): string {
  if (query) return `${count(matching, "match", "matches")} in ${count(total, "note")}`;
  return count(total, "note") + (countries > 0 ? ` · ${count(countries, "country", "countries")}` : "");
}

function emptiness({ page, query }: View): string {
  if (page > 1) return "The book does not go back this far.";
  return query ? `No note mentions “${query}”.` : "The first page is blank. It could be yours.";
}

async function makeThreads(): Promise<Child[]> {
  const id = location.hash.slice(1);
  const linked = isEntryId(id) ? await getJson<Located>(`/guestbook/locate?id=${id}`) : undefined;
  const view = linked?.found ? { page: linked.page, query: "" } : viewInAddress();
  const listing = await getJson<Listing>(addressOf("/guestbook/entries", view));
  const opened = linked?.found && linked.entry.id !== id ? linked.entry : undefined;
  const items: HTMLElement[] = [];
  for (const thread of listing.entries) {
    const isOpened = thread.id === opened?.id || (thread.reply_matches && hasFoldedReplies(thread));
    items.push(threadItem(thread, onReply, isOpened ? await fetchReplies(thread) : undefined));
  }
  setText(byId("tally"), tally(listing, view.query));
  return [
    linked?.found === false && notice("The note in that link is not here. It may be waiting for approval."),
    items.length > 0 ? element("ol", { class: "threads" }, ...items) : notice(emptiness(view)),
    pager(view, listing.hasMore),
  ];
}

function markLinkedEntry(): boolean {
  document.querySelector(".linked")?.classList.remove("linked");
  const entry = [...document.querySelectorAll("article")].find(({ id }) => `#${id}` === location.hash);
  entry?.classList.add("linked");
  entry?.scrollIntoView({ block: "center" });
  entry?.focus();
  return entry !== undefined;
}

const live = startFrame();
const panel = new Panel(byId("threads"), live, makeThreads);
onModerated(live, () => panel.refresh());

async function showAddress(): Promise<void> {
  queryField.value = viewInAddress().query;
  if (await panel.load()) markLinkedEntry();
}

function go(view: View): Promise<void> {
  history.pushState(null, "", addressOf("/guestbook", view));
  return showAddress();
}

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  void go({ page: 1, query: queryField.value.trim() });
});
queryField.addEventListener("input", () => {
  if (!queryField.value && viewInAddress().query) void go({ page: 1, query: "" });
});
addEventListener("popstate", () => {
  if (location.hash !== "#content" && !markLinkedEntry()) void showAddress();
});
void showAddress();
