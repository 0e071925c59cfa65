import { explain, getJson } from "../common/api.ts";
import { countryName, flag, isCountry } from "../common/countries.ts";
import { element, quietButton, setText } from "../common/dom.ts";
import { count, formatDate } from "../common/format.ts";
import type { Entry, Thread } from "./entries.ts";

const MAX_DEPTH = 2;

type OnReply = (entry: Entry) => void;

function entryArticle(entry: Entry, onReply: OnReply): HTMLElement {
  const attributes = { id: entry.id, class: "entry", tabindex: "-1" };
  if (entry.removed)
    return element("article", attributes, element("p", { class: "removed" }, "This note was removed."));
  const reply = quietButton("Reply", () => onReply(entry));
  reply.setAttribute("aria-label", `Reply to ${entry.name}`);
  const byline = element(
    "div",
    { class: "byline" },
    element("bdi", {}, entry.name),
    isCountry(entry.country) && element("span", {}, flag(entry.country), countryName(entry.country)),
    element(
      "a",
      { href: `/guestbook#${entry.id}`, title: "Link to this note" },
      formatDate(entry.time) || "Undated",
    ),
  );
  const footer = element("footer", {}, byline, entry.depth < MAX_DEPTH && reply);
  return element("article", attributes, element("p", { dir: "auto" }, entry.message), footer);
}

function branch(entry: Entry, replies: readonly Entry[], onReply: OnReply): HTMLElement {
  const children = replies
    .filter((reply) => reply.reply_to === entry.id)
    .map((reply) => branch(reply, replies, onReply));
  return element(
    "li",
    {},
    entryArticle(entry, onReply),
    children.length > 0 && element("ol", { class: "replies" }, ...children),
  );
}

/** A reply to a reply is shown only below that one. */
function countShown({ id, preview_replies: previews }: Thread): number {
  const isShown = (parent: string): boolean => parent === id || previews.some((reply) => reply.id === parent);
  return previews.filter(({ reply_to }) => isShown(reply_to)).length;
}

export function hasFoldedReplies(thread: Thread): boolean {
  return thread.reply_count > countShown(thread);
}

export async function fetchReplies(thread: Thread): Promise<readonly Entry[]> {
  return (await getJson<{ entries: Entry[] }>(`/guestbook/replies?id=${thread.id}`)).entries;
}

/** A note with its first replies and a button for the rest, or with all of `replies` when they are given. */
export function threadItem(thread: Thread, onReply: OnReply, replies?: readonly Entry[]): HTMLElement {
  const item = branch(thread, replies ?? thread.preview_replies, onReply);
  if (replies || !hasFoldedReplies(thread)) return item;

  const more = quietButton(
    count(thread.reply_count - countShown(thread), "more reply", "more replies"),
    async () => {
      try {
        const all = await fetchReplies(thread);
        const whole = threadItem(thread, onReply, all);
        const firstNew = [...whole.querySelectorAll("article")].find(
          ({ id }) => !item.querySelector(`[id="${id}"]`),
        );
        item.replaceWith(whole);
        firstNew?.focus({ preventScroll: true });
      } catch (error) {
        setText(more, `${explain(error)} Try again`);
      }
    },
  );
  more.classList.add("more");
  item.append(more);
  return item;
}
