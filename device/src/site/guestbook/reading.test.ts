import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { END_OF_BODY } from "../../base/body.ts";
import { Router } from "../../net/http/router.ts";
import { guestbookRoutes } from "./routes.ts";
import { cardWith, idOf, numbered, openBook, row } from "./testing/book.ts";

const ids = (entries) => entries.map(({ id }) => id);

describe("reading", () => {
  it("pages through threads newest first, and locates each on its page", async () => {
    const { get, card } = await openBook(cardWith(numbered(250, (number) => ({ status: number % 3 }))));
    const expected = Array.from({ length: 83 }, (_, index) => idOf(247 - 3 * index));
    for (let page = 1; page <= 6; page++) {
      const answer = await get(`/guestbook/entries?page=${page}`);
      expect(ids(answer.entries)).toEqual(expected.slice(page * 20 - 20, page * 20));
      expect(answer).toMatchObject({ hasMore: page < 5, total: 83, matching: 83 });
      for (const entry of answer.entries) {
        expect(await get(`/guestbook/locate?id=${entry.id}`)).toEqual({
          found: true,
          page,
          entry,
          target_id: entry.id,
        });
      }
    }
    for (const hidden of [0, 2, 999])
      expect(await get(`/guestbook/locate?id=${idOf(hidden)}`)).toEqual({ found: false });
    expect(card.openHandles).toBe(0);
  });

  it("runs one search at a time, and leaves connections, streams and files for others", async () => {
    const { book, core, card, get } = await openBook(cardWith(numbered(600)));
    const router = new Router([guestbookRoutes(book)], core.log);
    const search = (via) =>
      router.handle({ method: "GET", path: "/guestbook/entries", query: "q=599", via, header: () => {} });
    const answers = await Promise.all([...Array(5).fill("lan"), ...Array(4).fill("link")].map(search));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 503, 200, 200, 200, 503]);
    const [left, ...bodies] = answers.filter(({ status }) => status === 200).map(({ body }) => body);
    const buffer = Buffer.alloc(2048);
    left.read(buffer);
    const { bytesRead, openHandles } = card;
    expect(bodies.map((body) => body.read(buffer))).toEqual(Array(6).fill(0));
    await core.board.clock.advance(5000);
    const texts = bodies.map((body) => buffer.toString("utf8", 0, body.read(buffer)));
    expect([texts, card.bytesRead, card.openHandles]).toEqual([Array(6).fill(" "), bytesRead, openHandles]);
    expect((await get("/guestbook/entries")).total).toBe(600);
    left.close();
    for (const [index, body] of bodies.entries()) {
      for (let count = 0; count !== END_OF_BODY; count = body.read(buffer))
        texts[index] += buffer.toString("utf8", 0, count);
      body.close();
    }
    expect(texts.map((text) => ids(JSON.parse(text).entries))).toEqual(Array(6).fill([idOf(599)]));
    expect(card.openHandles).toBe(0);
  });

  it("looks up three ids at a time, and refuses none that a connection or stream can bring", async () => {
    const { book, core, card } = await openBook(cardWith(numbered(300)));
    const router = new Router([guestbookRoutes(book)], core.log);
    const locate = (via) =>
      router.handle({
        method: "GET",
        path: "/guestbook/locate",
        query: `id=${idOf(0)}`,
        via,
        header: () => {},
      });
    const answers = await Promise.all([...Array(6).fill("lan"), ...Array(4).fill("link")].map(locate));
    const hasBegun = answers.map(({ body }) => {
      const { bytesRead } = card;
      body.read(new Uint8Array(2048));
      return card.bytesRead > bytesRead;
    });
    expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(200));
    expect(hasBegun).toEqual([...Array(3).fill(true), ...Array(7).fill(false)]);
  });

  it("keeps a late reply with its thread", async () => {
    const late = [row(150, { parent: 3 }), row(151, { parent: 150 }), row(152, { parent: 3, status: 0 })];
    const { get } = await openBook(cardWith([...numbered(150), ...late, row(153, { parent: 3 })]));
    const { entry, page } = await get(`/guestbook/locate?id=${idOf(151)}`);
    expect([page, entry.id, entry.reply_count]).toEqual([8, idOf(3), 3]);
    expect(ids(entry.preview_replies)).toEqual([idOf(150), idOf(151)]);
    expect((await get(`/guestbook/replies?id=${idOf(3)}`)).entries).toMatchObject([
      { id: idOf(150), reply_to: idOf(3), depth: 1 },
      { id: idOf(151), reply_to: idOf(150), depth: 2 },
      { id: idOf(153), reply_to: idOf(3), depth: 1 },
    ]);
  });

  it("leaves a tombstone only where approved replies hang on it", async () => {
    const { get, moderate } = await openBook(
      cardWith([row(0), row(1, { parent: 0 }), row(2, { parent: 1 })]),
    );
    await moderate(idOf(0), 3);
    await moderate(idOf(1), 2);
    const tombstone = { name: "", message: "", country: "??", removed: true };
    expect((await get("/guestbook/entries")).entries).toMatchObject([{ ...tombstone, reply_count: 1 }]);
    const replies = (await get(`/guestbook/replies?id=${idOf(0)}`)).entries;
    expect(replies).toMatchObject([tombstone, { message: "Message 2", removed: false }]);
    expect((await get("/guestbook/entries?q=Message+1")).matching).toBe(0);
    await moderate(idOf(2), 3);
    expect(await get("/guestbook/entries")).toMatchObject({ entries: [], total: 0, countries: 0 });
    expect((await get(`/guestbook/replies?id=${idOf(0)}`)).entries).toEqual([]);
  });

  it("searches names, messages and replies in any case", async () => {
    const rows = numbered(3000, (number) => (number % 100 ? {} : { message: "ПРИВЕТ" }));
    const { get, request } = await openBook(
      cardWith([...rows, row(3000, { parent: 1, message: "привет!" })]),
    );
    const second = await get(`/guestbook/entries?page=2&q=${encodeURIComponent("Привет")}`);
    expect(second).toMatchObject({ matching: 31, total: 3000, hasMore: false });
    expect(ids(second.entries).slice(-3)).toEqual([idOf(100), idOf(1), idOf(0)]);
    const byName = await request("/guestbook/entries?q=name+2999");
    expect(ids(byName.json().entries)).toEqual([idOf(2999)]);
  });

  it.each([
    ["ΚΩΣ", "ΚΩΣΤΑΣ"],
    ["ΚΩΣΤΑΣ", "Κώστας"],
    ["ipek", "İpek"],
    ["IŞIK", "ışık"],
    ["zoe", "Zoë"],
    ["Zoë", "Zoe\u0308"],
    ["STRASSE", "Straße"],
    ["stras", "Straße"],
    ["it's", "it’s"],
  ])("finds %s in %s, for visitors and for the owner", async (typed, message) => {
    const { get } = await openBook(cardWith([row(0, { message }), row(1, { message: "Grüße από εδώ" })]));
    for (const route of ["entries", "pending"]) {
      const { entries } = await get(`/guestbook/${route}?q=${encodeURIComponent(typed)}`);
      expect(ids(entries)).toEqual([idOf(0)]);
    }
  });

  it("says when a match is in a public reply", async () => {
    const tea = { message: "Tea" };
    const rows = [
      row(0, tea),
      row(1, { ...tea, parent: 0, status: 0 }),
      row(2),
      row(3, { ...tea, parent: 2 }),
    ];
    const { get } = await openBook(cardWith(rows));
    const marks = async (query) =>
      (await get(`/guestbook/entries${query}`)).entries.map((entry) => entry.reply_matches);
    expect(await marks("?q=tea")).toEqual([true, undefined]);
    expect(await marks("")).toEqual([undefined, undefined]);
  });

  it("reads only a little of the card in each turn of a search", async () => {
    const { book, card } = await openBook(cardWith(numbered(3000)));
    const search = { method: "GET", path: "/guestbook/entries", query: "q=nothing", header: () => undefined };
    const { body } = await new Router([guestbookRoutes(book)], book.core.log).handle(search);
    const readByTurn = [card.bytesRead];
    for (let count = 0; count !== END_OF_BODY; count = body.read(new Uint8Array(2048))) {
      if (count === 0) readByTurn.push(card.bytesRead);
    }
    readByTurn.push(card.bytesRead);
    expect(card.bytesRead - readByTurn[0]).toBeGreaterThan(400_000);
    expect(Math.max(...readByTurn.slice(1).map((bytes, turn) => bytes - readByTurn[turn]))).toBeLessThan(
      40_000,
    );
  });

  it("answers 304 until something public changes", async () => {
    const { request, post, moderate } = await openBook(cardWith(numbered(2)));
    const headers = { "if-none-match": (await request("/guestbook/entries")).headers.etag };
    await post({ name: "Ada", message: "Hi" });
    expect((await request("/guestbook/entries", { headers })).status).toBe(304);
    await moderate(idOf(0), 2);
    expect((await request("/guestbook/entries", { headers })).status).toBe(200);
  });

  it.each(["entries?page=0", "entries?page=x", `entries?q=${"a".repeat(65)}`, "replies", "locate?id=abc"])(
    "refuses %s",
    async (url) => expect((await (await openBook()).request(`/guestbook/${url}`)).status).toBe(400),
  );

  it("moves no more card bytes for page 1 and a post with 10,000 or 100,000 entries than with 100", async () => {
    const measure = async (count) => {
      const { card, get, post } = await openBook(cardWith(numbered(count, () => ({ message: "Hello" }))));
      const before = card.bytesRead + card.bytesWritten;
      expect((await get("/guestbook/entries")).total).toBe(count);
      const between = card.bytesRead + card.bytesWritten;
      expect((await post({ name: "Ada", message: "Hi" })).status).toBe(200);
      return { page: between - before, post: card.bytesRead + card.bytesWritten - between };
    };
    const [small, large, huge] = [await measure(100), await measure(10_000), await measure(100_000)];
    for (const request of ["page", "post"]) {
      expect(large[request]).toBeLessThan(small[request] * 1.1);
      expect(huge[request]).toBeLessThan(large[request] * 1.2);
    }
  });
});

describe("moderation", () => {
  it("changes the intended entry when another tab has deleted one", async () => {
    const { get, moderate } = await openBook(cardWith(numbered(3, () => ({ status: 0 }))));
    await moderate(idOf(0), 3);
    await moderate(idOf(1), 1);
    expect((await moderate(idOf(0), 1)).status).toBe(404);
    expect(ids((await get("/guestbook/entries")).entries)).toEqual([idOf(1)]);
  });

  it("lists by status, with paging and search", async () => {
    const { get } = await openBook(cardWith(numbered(240, (number) => ({ status: number % 4 }))));
    const third = await get("/guestbook/pending?filter=denied&page=3");
    expect(ids(third.entries)).toEqual(Array.from({ length: 20 }, (_, index) => idOf(78 - 4 * index)));
    expect(third).toMatchObject({ hasMore: false, counts: { new: 60, approved: 60, denied: 60, all: 180 } });
    expect(ids((await get("/guestbook/pending?filter=new&q=NAME+23")).entries)).toEqual([
      idOf(236),
      idOf(232),
    ]);
  });

  it("gives a reply with what it answers, even if that is hidden or gone", async () => {
    const replies = [0, 1, 150].map((parent, at) => row(200 + at, { parent, status: 0 }));
    const { get, moderate, card } = await openBook(cardWith([...numbered(200), ...replies]));
    await moderate(idOf(0), 3);
    await moderate(idOf(1), 2);
    expect((await get("/guestbook/pending?filter=new")).entries.map(({ parent }) => parent)).toEqual([
      { status: 1, name: "Name 150", message: "Message 150" },
      { status: 2, name: "Name 1", message: "Message 1" },
      { status: 3, name: "", message: "" },
    ]);
    expect(card.openHandles).toBe(0);
  });

  it("applies a batch, or none of a malformed one", async () => {
    const { request, book } = await openBook(cardWith(numbered(3, () => ({ status: 0 }))));
    const batch = (ops) => request("/guestbook/moderate-batch", { form: { ops } });
    for (const bad of [
      `${idOf(0)}:1,${idOf(1)}:4`,
      "",
      "4:1",
      Array(101)
        .fill(`${idOf(0)}:1`)
        .join(),
    ]) {
      expect((await batch(bad)).status).toBe(400);
    }
    expect(book.counts.new).toBe(3);
    const answer = await batch(`${idOf(0)}:1,${idOf(1)}:3,${idOf(9)}:1`);
    expect(answer.json()).toEqual({ applied: 2, submitted: 3, deletes: 1 });
    expect(book.counts).toEqual({ new: 1, approved: 1, denied: 0, all: 2 });
  });

  it("keeps the running totals equal to a recount, whatever the owner does", async () => {
    const rows = numbered(130, (number) => ({
      parent: number % 7 === 6 ? number - 3 : undefined,
      country: { 3: "JP", 6: "BR", 125: "JP" }[number],
    }));
    const imported = (await openBook(cardWith(rows))).card;
    const change = fc.tuple(fc.constantFrom(3, 6, 50, 122, 125), fc.integer({ min: 0, max: 3 }));
    const view = async ({ get, book }) => [await get("/guestbook/entries?page=6"), book.counts];
    await fc.assert(
      fc.property(fc.array(change, { maxLength: 8 }), async (changes) => {
        const live = await openBook(imported.clone());
        for (const [number, status] of changes) await live.moderate(idOf(number), status);
        const copy = live.card.clone();
        copy.remove("/data/guestbook/index1.bin");
        expect(await view(live)).toEqual(await view(await openBook(copy)));
      }),
      { numRuns: 25 },
    );
  });
});
