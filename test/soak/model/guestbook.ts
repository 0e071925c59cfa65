import assert from "node:assert/strict";
import type { Random } from "../random.ts";
import type { World } from "../world.ts";
import type { EdgeModel } from "./edge.ts";

const [PENDING, APPROVED, DENIED, DELETED] = [0, 1, 2, 3];
const TEXTS = ["Hi, Bo", '"Grüße" 👩‍👩‍👧', "=SUM(A1) </script>", "x".repeat(180)];
const RETRY_AFTER_MS = 45_000;

interface Listed {
  readonly id: string;
  readonly message: string;
  readonly reply_to: string;
  readonly depth: number;
  readonly status: number;
}

interface Post {
  readonly replyTo: string;
  /** What the card may say of it. Not being there counts as deleted. */
  statuses: number[];
}

/** A post that was thanked is there once, as the owner last left it. One without an answer is there once at most. */
export class GuestbookModel {
  thanked = 0;
  moderated = 0;
  readonly #world: World;
  readonly #random: Random;
  readonly #edge: EdgeModel;
  /** By message, which is never the same twice. */
  readonly #posts = new Map<string, Post>();
  /** As of the last check. */
  #listed: Listed[] = [];

  constructor(world: World, random: Random, edge: EdgeModel) {
    this.#edge = edge;
    this.#world = world;
    this.#random = random;
  }

  /** A visitor who sees an error sends the same post once more. */
  async post(): Promise<void> {
    const parents = this.#listed.filter(({ status, depth }) => status === APPROVED && depth < 2);
    const replyTo = parents.length > 0 && this.#random.chance(0.3) ? this.#random.pick(parents).id : "";
    const message = `${this.#posts.size} ${this.#random.pick(TEXTS)}`;
    const post = { replyTo, statuses: [PENDING, DELETED] };
    this.#posts.set(message, post);
    const form = { name: "Visitor", message, reply_to: replyTo };
    const address = this.#world.anyAddress();
    const submit = async (): Promise<boolean> =>
      (await this.#world.visit("/guestbook/submit", form, address)).status === 200;
    if (!(await submit()) && !(await this.#world.timeline.sleep(RETRY_AFTER_MS).then(submit))) return;
    post.statuses = [PENDING];
    this.thanked++;
  }

  /** Decides on a few waiting entries and thinks again about an old one. */
  async moderate(): Promise<void> {
    const waiting = this.#listed.filter(({ status }) => status === PENDING).slice(-8);
    const entries = new Set(this.#listed.length > 0 ? [...waiting, this.#random.pick(this.#listed)] : []);
    // Taken off the list at once, so that no two decisions about one entry are ever under way.
    this.#listed = this.#listed.filter((entry) => !entries.has(entry));
    for (const { id, message } of entries) {
      const status = this.#random.pick([APPROVED, APPROVED, APPROVED, APPROVED, DENIED, DELETED]);
      const post = this.#posts.get(message) as Post;
      post.statuses.push(status);
      this.#edge.onModerating(id);
      const answer = await this.#world.admin("/guestbook/moderate", { id, status: String(status) });
      if (answer.status !== 200) continue;
      post.statuses = [status];
      this.moderated++;
      if (status !== APPROVED) void this.#edge.onWithdrawn(id);
    }
  }

  async check(): Promise<void> {
    const listed = await this.#readAll();
    const found = Map.groupBy(listed, ({ message }) => message);
    for (const [message, entries] of found) {
      assert(this.#posts.has(message), `Nobody posted "${message}".`);
      assert.equal(entries.length, 1, `The entry "${message}" is doubled.`);
    }
    for (const [message, post] of this.#posts) {
      const { status = DELETED, reply_to = post.replyTo } = found.get(message)?.[0] ?? {};
      const problem =
        status === DELETED ? "is lost" : `has status ${status}, not ${post.statuses.join(" or ")}`;
      assert(post.statuses.includes(status), `The entry "${message}" ${problem}.`);
      assert.equal(reply_to, post.replyTo, `The entry "${message}" has another parent.`);
      post.statuses = [status];
    }
    this.#listed = listed;
    await this.#checkPublicPage();
  }

  async #readAll(): Promise<Listed[]> {
    const listed: Listed[] = [];
    for (let page = 1; ; page++) {
      const { entries, hasMore, counts } = await this.#world.read<{
        entries: Listed[];
        hasMore: boolean;
        counts: { new: number; all: number };
      }>(`/guestbook/pending?page=${page}`);
      listed.push(...entries);
      if (hasMore) continue;
      const waiting = listed.filter(({ status }) => status === PENDING);
      assert.deepEqual(
        [counts.all, counts.new],
        [listed.length, waiting.length],
        "The guestbook's counts are off.",
      );
      return listed;
    }
  }

  /** The first public page, as the edge gives it. */
  async #checkPublicPage(): Promise<void> {
    const { entries } = JSON.parse((await this.#world.visit("/guestbook/entries")).text);
    const approved = new Set(this.#listed.flatMap(({ id, status }) => (status === APPROVED ? id : [])));
    for (const { id, removed } of entries) {
      assert.equal(!removed, approved.has(id), `The public page is wrong about the entry ${id}.`);
    }
  }
}
