import { type Child, element, quietButton, whenInView } from "../common/dom.ts";
import { FetchOnce } from "../common/fetch-once.ts";
import { notice, Panel } from "../common/panel.ts";
import { type Listing, onModerated, type Thread } from "../guestbook/entries.ts";
import form from "../guestbook/form.html";
import { SigningForm } from "../guestbook/form.ts";
import { threadItem } from "../guestbook/thread.ts";
import { LiveElement } from "./live-element.ts";

const FIRST_NOTES = 5;
const MAX_FIRST_NOTES = 100;
const MORE_NOTES = 20;

/** `<chip-guestbook notes="5">`: the standard page's form, and the latest notes. */
export class GuestbookElement extends LiveElement {
  readonly #list = element("div", { id: "threads", part: "notes" });
  readonly #pages = new FetchOnce();
  readonly #panel = new Panel(this.#list, this.live, () => this.#makeNotes());
  readonly #form: SigningForm;
  #more = 0;

  constructor() {
    super();
    const box = element("div", { class: "block" });
    box.innerHTML = form;
    for (const each of box.querySelectorAll("form, h2, input, textarea, button"))
      each.part.add(each.localName);
    box.querySelector("h2")?.append(this.away);
    box.append(this.#list);
    this.root.append(box);
    this.#form = new SigningForm(this.root);
    onModerated(this.live, () => {
      this.#pages.forget();
      this.#panel.refresh();
    });
    whenInView(this, () => this.#panel.load());
  }

  protected show(): void {}

  async #makeNotes(): Promise<Child[]> {
    const asked = Number.parseInt(this.attribute("notes", ""), 10);
    const wanted = (asked >= 0 ? Math.min(asked, MAX_FIRST_NOTES) : FIRST_NOTES) + this.#more;
    if (wanted === 0) return [];
    // By id, since a note that is approved meanwhile moves another on to the next page.
    const threads = new Map<string, Thread>();
    let hasMore = true;
    for (let page = 1; hasMore && threads.size < wanted; page++) {
      const listing = await this.#pages.json<Listing>(`/guestbook/entries${page > 1 ? `?page=${page}` : ""}`);
      for (const thread of listing.entries) threads.set(thread.id, thread);
      hasMore = listing.hasMore;
    }
    if (threads.size === 0) return [notice("The first page is blank. It could be yours.")];
    const items = [...threads.values()]
      .slice(0, wanted)
      .map((thread) => threadItem(thread, (entry) => this.#form.replyTo(entry)));
    return [
      element("ol", { class: "threads" }, ...items),
      (hasMore || threads.size > wanted) && quietButton("Older notes", () => this.#showOlder(items.length)),
    ];
  }

  async #showOlder(shown: number): Promise<void> {
    this.#more += MORE_NOTES;
    await this.#panel.load();
    this.#list.querySelectorAll<HTMLElement>(".threads > li > article")[shown]?.focus();
  }
}
