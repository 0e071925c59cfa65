import assert from "node:assert/strict";
import type { Random } from "../random.ts";
import type { World } from "../world.ts";

const PAGES = ["/one", "/two", "/three", "/four"];
const FEEDS = ["/guestbook/entries", "/guestbook.rss"];
const IN_USE = "/about";
/** FAT gives this one file 2,048 URLs. */
const CRAWLED = "crawledpage";
const CRAWL_LENGTH = 600;
/** Six hours in all, so that the store fills although it takes only so many new copies an hour. */
const CRAWL_PAUSE_MS = 36_000;
const SETTLED_MS = 120_000;

export const EDGE_FILES = { [`/www${IN_USE}.html`]: "About", [`/www/${CRAWLED}.html`]: "Crawled" };

interface Page {
  /** Of the last edit or deletion that was begun. */
  version: number;
  /** Of the last that is known to have been made. */
  made: number;
  /** Nothing older may be served: a visitor has had this one, or the chip has reached the edge since. */
  least: number;
  /** From here on, up to `version`, it has only been edited. */
  existsSince: number;
  isChanging: boolean;
}

/** A copy at the edge may be old, but never withdrawn or superseded. Pages in use outlast crawls. */
export class EdgeModel {
  readonly counts = { edits: 0, deletions: 0, crawls: 0, "stale pages": 0 };
  readonly #world: World;
  readonly #random: Random;
  readonly #pages = new Map<string, Page>(
    PAGES.map((path) => [path, { version: 0, made: 0, least: 0, existsSince: Infinity, isChanging: false }]),
  );
  /** The entries that the owner has taken down, and whether the chip has reached the edge since. */
  readonly #withdrawn = new Map<string, { isKnown: boolean }>();
  /** The boot in which the page in use was last read with all at peace. A new mount puts every copy in doubt. */
  #keptInBoot = -1;

  constructor(world: World, random: Random) {
    this.#world = world;
    this.#random = random;
  }

  forgetPageInUse(): void {
    this.#keptInBoot = -1;
  }

  onModerating(id: string): void {
    this.#withdrawn.delete(id);
  }

  async onWithdrawn(id: string): Promise<void> {
    this.#withdrawn.set(id, { isKnown: false });
    await this.#reachEdge();
  }

  /** Edits or deletes a page: in the panel, or with the card in a computer if the chip is without it. */
  async change(): Promise<void> {
    const world = this.#world;
    const [path, page] = this.#random.pick([...this.#pages]);
    if (page.isChanging) return;
    page.isChanging = true;
    await this.#readPage(path);
    const file = `/www${path}.html`;
    const isDeletion = page.existsSince <= page.made && this.#random.chance(0.4);
    const version = ++page.version;
    // Its length makes each version's ETag differ, whatever the clock does.
    const text = `${version} ${"x".repeat(version)}`;
    if (isDeletion) page.existsSince = Infinity;
    const isMade = world.slot.isOut
      ? this.#changeInComputer(file, isDeletion ? undefined : text)
      : (
          await (isDeletion
            ? world.admin("/admin/delete", { path: file })
            : world.admin(`/_upload?path=${file}`, text))
        ).status === 200;
    page.isChanging = false;
    if (!isMade) return;
    page.made = version;
    if (!isDeletion) page.existsSince = Math.min(page.existsSince, version);
    this.counts[isDeletion ? "deletions" : "edits"]++;
    await this.#reachEdge();
  }

  async read(calmMs: number): Promise<void> {
    const reads = [
      ...PAGES.map((path) => this.#readPage(path)),
      ...FEEDS.map((path) => this.#readFeed(path)),
    ];
    await Promise.all([...reads, this.#readPageInUse(calmMs), this.#reachEdge()]);
  }

  async crawl(): Promise<void> {
    this.counts.crawls++;
    const first = this.#random.below(2 ** CRAWLED.length);
    for (let bits = first; bits < first + CRAWL_LENGTH; bits++) {
      const letters = [...CRAWLED].map((letter, place) =>
        (bits >> place) & 1 ? letter.toUpperCase() : letter,
      );
      await this.#world.visit(`/${letters.join("")}`);
      await this.#world.timeline.sleep(CRAWL_PAUSE_MS);
    }
  }

  #changeInComputer(file: string, text: string | undefined): boolean {
    const { slot } = this.#world;
    const { card, onChange } = slot;
    if (card.powerLost || card.full) return false;
    // The faults that wait for a change are the chip's, not the computer's.
    slot.onChange = () => {};
    card.present = true;
    if (text !== undefined) card.put(file, text);
    else if (card.stat(file)) card.remove(file);
    card.present = false;
    slot.onChange = onChange;
    return true;
  }

  /** Only a chip with its card says 404. The link keeps order, so the edge then knows of all that came before. */
  async #reachEdge(): Promise<void> {
    const made = [...this.#pages.values()].map((page) => [page, page.made] as const);
    const withdrawn = [...this.#withdrawn.values()];
    if ((await this.#world.visit(`/missing-${this.#random.below(2 ** 30)}`)).status !== 404) return;
    for (const [page, version] of made) page.least = Math.max(page.least, version);
    for (const entry of withdrawn) entry.isKnown = true;
  }

  async #readPage(path: string): Promise<void> {
    const page = this.#pages.get(path) as Page;
    const { least, existsSince } = page;
    const { status, text, servedBy } = await this.#world.visit(path);
    const hasExisted = existsSince < Infinity && existsSince === page.existsSince;
    assert(status !== 404 || !hasExisted, `${path} is not found, though it was not deleted.`);
    if (status !== 200) return;
    const version = Number.parseInt(text, 10);
    assert(version >= least, `${path} came from ${servedBy} in version ${version}, after ${least}.`);
    page.least = Math.max(page.least, version);
    if (servedBy === "edge-stale") this.counts["stale pages"]++;
  }

  async #readFeed(path: string): Promise<void> {
    const known = [...this.#withdrawn].filter(([, { isKnown }]) => isKnown);
    const { status, text } = await this.#world.visit(path);
    if (status !== 200) return;
    const threads = path.endsWith(".rss") ? [] : JSON.parse(text).entries;
    const entries = threads.flatMap((thread) => [thread, ...thread.preview_replies]);
    for (const [id, entry] of known) {
      const isShown = text.includes(`gb-${id}`) || entries.some((other) => other.id === id && !other.removed);
      assert(!isShown || this.#withdrawn.get(id) !== entry, `${path} shows the withdrawn entry ${id}.`);
    }
  }

  async #readPageInUse(calmMs: number): Promise<void> {
    const { boots } = this.#world.chip;
    const wasKept = this.#keptInBoot === boots;
    const { status, text } = await this.#world.visit(IN_USE);
    const isStillOwed = wasKept && this.#keptInBoot === this.#world.chip.boots;
    assert(!isStillOwed || !text.includes("offline"), `${IN_USE} is in use, but was not kept.`);
    if (status === 200 && calmMs >= SETTLED_MS) this.#keptInBoot = boots;
  }
}
