import { importHelloEsp } from "../../../helloesp/guestbook/import.ts";
import { ask } from "../../../testing/ask.ts";
import { MemoryVolume } from "../../../testing/memory-volume.ts";
import { createTestCore } from "../../../testing/test-core.ts";
import { feedRoutes } from "../../feeds/routes.ts";
import { guestbookAdminRoutes } from "../admin-routes.ts";
import { Guestbook } from "../guestbook.ts";
import { guestbookRoutes } from "../routes.ts";

export const TIME = "2026-04-20T09:05:00-0600";

export const idOf = (number) => `e${String(number).padStart(7, "0")}`;

/** A row of HelloESP's newest schema. */
export function row(number, { parent, status = 1, country = "DE", message = `Message ${number}` } = {}) {
  const replyTo = parent === undefined ? "" : idOf(parent);
  return `${TIME},${country},Name ${number},${message},${idOf(number)},${replyTo},${status}\r\n`;
}

export function cardWith(rows) {
  return new MemoryVolume({ "/guestbook.csv": rows.join("") });
}

export const numbered = (count, options = () => ({})) =>
  Array.from({ length: count }, (_, number) => row(number, options(number)));

/** Boots a guestbook on `card` and lets it finish loading. */
export async function openBook(card = new MemoryVolume(), options = {}) {
  const core = createTestCore({ card, ...options });
  const book = new Guestbook(core, importHelloEsp);
  const routes = [guestbookRoutes(book), guestbookAdminRoutes(book), feedRoutes(book)];
  core.mount();
  await core.board.clock.advance(0);
  let visitors = 0;
  const request = (url, init) => ask(core, routes, url, init);
  const get = async (url) => (await request(url)).json();
  return {
    core,
    card,
    book,
    request,
    get,
    logged: () => core.board.system.printed.join("\n"),
    post: (form, init) => request("/guestbook/submit", { form, address: `address ${visitors++}`, ...init }),
    moderate: (id, status) => request("/guestbook/moderate", { form: { id, status } }),
    /** Every entry but the deleted, newest first. */
    async all() {
      const entries = [];
      for (let page = 1, hasMore = true; hasMore; page++) {
        const answer = await get(`/guestbook/pending?page=${page}`);
        entries.push(...answer.entries);
        hasMore = answer.hasMore;
      }
      return entries;
    },
  };
}

/** All that chipsite has written for the guestbook, as text. */
export function storedText(card) {
  const paths = card.filePaths().filter((path) => path.startsWith("/data/"));
  return paths.map((path) => card.text(path)).join();
}
