import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_POSTERS } from "./post-limiter.ts";
import { MAX_PENDING, MAX_REPLIES } from "./posting.ts";
import { cardWith, idOf, numbered, openBook, row, storedText } from "./testing/book.ts";

const HOUR_MS = 3_600_000;
const hello = { name: "Ada", message: "Hello" };
const asBrowser = { headers: { accept: "text/html,*/*;q=0.8" } };

describe("a post", () => {
  it("waits unseen, with the LED lit, until it is approved", async () => {
    const { book, core, card, post, get, request, all, moderate } = await openBook();
    const heard = [];
    book.watch({ onPosted: (entry) => heard.push(entry.name) });
    const answer = await post(hello, { address: "198.51.100.9" });
    expect([answer.status, answer.headers["content-type"]]).toEqual([200, "text/plain; charset=utf-8"]);
    const [{ id }] = await all();
    for (const url of ["/entries", "/entries?q=hello", `/replies?id=${id}`, `/locate?id=${id}`, ".rss"]) {
      expect((await request(`/guestbook${url}`)).text).not.toMatch(/Ada|Hello/);
    }
    expect([core.board.io.pins[32], heard, core.link.changes]).toEqual([1, ["Ada"], []]);
    expect(storedText(card)).not.toContain("198.51");

    await moderate(id, 1);
    const entry = { id, time: "2026-04-20T09:00:00+0000", country: "DE", ...hello, reply_to: "", depth: 0 };
    expect(await get("/guestbook/entries")).toEqual({
      entries: [{ ...entry, removed: false, reply_count: 0, preview_replies: [] }],
      hasMore: false,
      total: 1,
      countries: 1,
      matching: 1,
    });
    expect([core.board.io.pins[32], core.link.changes]).toEqual([0, ["/guestbook"]]);
  });

  it.each([
    ...["Hi, Bo", `"quoted" 'twice' \\`, "👩‍👩‍👧‍👦", "=SUM(A1)", "</script>", '","name":"x', "می‌خواهم"].map(
      (text) => [text, text],
    ),
    ["abc\u202edef\u2066\u0000\u009f\uffff", "abcdef"],
    ["  two\r\nlines\t", "two lines"],
  ])("keeps %j as %j", async (typed, kept) => {
    const { post, all } = await openBook();
    await post({ name: typed, message: typed });
    expect(await all()).toMatchObject([{ name: kept, message: kept }]);
  });

  it("keeps any printable text", async () => {
    const { post, get } = await openBook();
    const texts = fc.string({ unit: "grapheme", minLength: 1, maxLength: 12 });
    const posted = new Set();
    await fc.assert(
      fc.property(texts, async (text) => {
        const message = `${posted.size}[${text}]`;
        posted.add(message);
        await post({ name: "Ada", message });
        expect((await get("/guestbook/pending")).entries[0].message).toBe(message);
      }),
    );
  });

  it("counts characters, not bytes", async () => {
    const { post, all } = await openBook();
    const longest = { name: "😀".repeat(32), message: "😀".repeat(200) };
    expect((await post({ ...longest, reply_to: "", website: "" })).status).toBe(200);
    expect((await post({ ...hello, name: "a".repeat(33) })).text).toBe("The name has 33 characters; 32 fit.");
    expect((await post({ ...hello, message: "😀".repeat(201) })).status).toBe(400);
    expect(await all()).toMatchObject([longest]);
  });

  it.each([
    [{ form: { name: "\u200b ", message: "Hi" } }, 400],
    [{ form: { name: "Ada" } }, 400],
    [{ form: { ...hello, reply_to: "../x" } }, 400],
    [{ form: { ...hello, reply_to: idOf(7) } }, 400],
    [{ body: "name=%ff&message=x" }, 400],
    [{ body: `name=a&message=${"x".repeat(4353 - "name=a&message=".length)}` }, 413],
    [{ body: "{}", headers: { "content-type": "application/json" } }, 415],
    [{ form: { ...hello, website: "https://spam.example" } }, 200],
  ])("stores and charges nothing for bad input %#", async (init, status) => {
    const { request, all } = await openBook();
    expect((await request("/guestbook/submit", init)).status).toBe(status);
    expect(await all()).toEqual([]);
    expect((await request("/guestbook/submit", { form: hello })).status).toBe(200);
    expect(await all()).toHaveLength(1);
  });

  it("is stored once when sent twice, even across a restart", async () => {
    const first = await openBook();
    const answers = await Promise.all([1, 2].map(() => first.post(hello, { address: "a" })));
    const second = await openBook(first.card);
    answers.push(await second.post(hello, { address: "a" }));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(await second.all()).toHaveLength(1);
    await second.post(hello, { address: "someone who says the same" });
    expect(await second.all()).toHaveLength(2);
  });

  it.each([
    ["waits", 0, 200, "will appear"],
    ["was approved", 1, 200, "in the guestbook already"],
    ["was denied", 2, 429, "try again in 60 minutes"],
    ["was deleted", 3, 429, "try again in 60 minutes"],
  ])("gets a true answer when it is sent again and %s", async (_state, verdict, status, words) => {
    for (const draft of [hello, { ...hello, reply_to: idOf(0) }]) {
      const { post, moderate, get, book } = await openBook(cardWith(numbered(98)));
      await post(draft, { address: "a" });
      await moderate((await get("/guestbook/pending?filter=new")).entries[0].id, verdict);
      for (let other = 0; other < 8; other++) await post({ name: "Bo", message: `${other}` });
      const before = book.counts;
      expect(await post(draft, { address: "a" })).toMatchObject({
        status,
        text: expect.stringContaining(words),
      });
      expect(book.counts).toEqual(before);
    }
  });

  it("replies only to approved entries, two levels deep", async () => {
    const rows = [row(0), row(1, { parent: 0 }), row(2, { parent: 1 }), row(3, { status: 0 })];
    const { post } = await openBook(cardWith(rows));
    const statuses = [];
    for (const parent of [0, 1, 2, 3])
      statuses.push((await post({ ...hello, reply_to: idOf(parent) })).status);
    expect(statuses).toEqual([200, 200, 400, 400]);
  });
});

describe("limits", () => {
  it("take one post an hour from an address", async () => {
    const { core, post } = await openBook();
    const send = (message, address) => post({ name: "Ada", message }, { address });
    await send("one", "a");
    await core.board.clock.advance(HOUR_MS - 60_000);
    expect(await send("two", "a")).toMatchObject({ status: 429, headers: { "retry-after": "60" } });
    expect((await send("three", "b")).status).toBe(200);
    await core.board.clock.advance(60_000);
    expect([(await send("four", "a")).status, (await send("five", "b")).status]).toEqual([200, 429]);
    await core.board.clock.advance(8_192_000);
    expect((await send("six", "a")).status).toBe(200);
  });

  it("refuse newcomers rather than forget anyone", async () => {
    const { core, post } = await openBook();
    const send = async (address, message) => (await post({ name: address, message }, { address })).status;
    for (let visitor = 0; visitor < MAX_POSTERS; visitor++)
      expect(await send(`v${visitor}`, "one")).toBe(200);
    for (const address of ["v0", "v50", `v${MAX_POSTERS - 1}`, "new"]) {
      expect(await send(address, "two")).toBe(429);
    }
    await core.board.clock.advance(HOUR_MS);
    expect(await send("new", "two")).toBe(200);
  });

  it("cap the queue", async () => {
    const { post, moderate } = await openBook(cardWith(numbered(MAX_PENDING, () => ({ status: 0 }))));
    expect((await post(hello)).status).toBe(429);
    await moderate(idOf(0), 2);
    expect((await post(hello)).status).toBe(200);
  });

  it("cap a thread", async () => {
    const { post } = await openBook(
      cardWith(numbered(MAX_REPLIES, (number) => (number ? { parent: 0 } : {}))),
    );
    expect((await post({ name: "A", message: "Last", reply_to: idOf(0) })).status).toBe(200);
    expect((await post({ ...hello, reply_to: idOf(1) })).text).toContain("thread is full");
  });
});

describe("a browser without JavaScript", () => {
  it("is thanked with a page", async () => {
    const answer = await (await openBook()).post(hello, asBrowser);
    expect([answer.status, answer.headers["content-type"]]).toEqual([200, "text/html; charset=utf-8"]);
    expect(answer.text).toContain("Thank you!");
    expect(answer.text).not.toContain("<form");
  });

  it("gets its text back, as text, when the card fails", async () => {
    const { card, post } = await openBook();
    card.full = true;
    const answer = await post({ name: '"><b>', message: "</textarea><script>" }, asBrowser);
    expect(answer.status).toBe(507);
    expect(answer.text).toContain('value="&#34;&#62;&#60;b&#62;"');
    expect(answer.text).toContain(">&#60;/textarea&#62;&#60;script&#62;</textarea>");
  });
});
