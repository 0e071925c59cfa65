import * as fc from "fast-check";
import Parser from "rss-parser";
import { describe, expect, it } from "vitest";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { cardWith, idOf, numbered, openBook, row } from "../guestbook/testing/book.ts";

const config = { site_title: "Bo & <Ada>", public_url: "https://wall.example" };
const parse = (answer) => new Parser().parseString(answer.text);
const withChangelog = (content) => openBook(new MemoryVolume({ "/changelog.txt": content }), { config });

const CHANGELOG = `My changelog

2026-03-01 First <light> & more
It works.

## 2026-4-20: Moved
To the shelf,
  next to the "lamp" 💡.


Grüße
2026-04-02
`;
const CHANGES = [
  { date: "2026-04-20", title: "Moved", text: 'To the shelf,\nnext to the "lamp" 💡.\n\nGrüße' },
  { date: "2026-04-02", title: "2026-04-02", text: "" },
  { date: "2026-03-01", title: "First <light> & more", text: "It works." },
];
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "CR line ends": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe("/guestbook.rss", () => {
  it("has the 20 newest approved threads, and their text stays text", async () => {
    const hidden = [row(111, { status: 0 }), row(112, { status: 2 }), row(113, { parent: 110 })];
    const rows = [...numbered(110), row(110, { message: "<script>a &amp; b]]>" }), ...hidden];
    const feed = await parse(await (await openBook(cardWith(rows), { config })).request("/guestbook.rss"));
    expect(feed).toMatchObject({
      title: "Bo & <Ada>: guestbook",
      feedUrl: "https://wall.example/guestbook.rss",
    });
    expect(feed.items.map(({ guid }) => guid)).toEqual(
      Array.from({ length: 20 }, (_, n) => `gb-${idOf(110 - n)}`),
    );
    expect(feed.items[0]).toMatchObject({
      title: "Name 110 (DE)",
      link: `https://wall.example/guestbook#${idOf(110)}`,
      isoDate: "2026-04-20T15:05:00.000Z",
      content: "&lt;script&gt;a &amp;amp; b]]&gt;",
    });
  });

  it("answers 304 across restarts, until an entry or a setting changes", async () => {
    const { card, request } = await openBook(cardWith(numbered(2)));
    const headers = { "if-none-match": (await request("/guestbook.rss")).headers.etag };
    const status = async (book) => (await book.request("/guestbook.rss", { headers })).status;
    expect(await status(await openBook(card, { config }))).toBe(200);
    const restarted = await openBook(card);
    expect(await status(restarted)).toBe(304);
    await restarted.moderate(idOf(0), 3);
    expect(await status(restarted)).toBe(200);
  });
});

describe("the changelog", () => {
  it.each(Object.keys(ENCODINGS))("is read from %s, newest first", async (encoding) => {
    const { get, logged } = await withChangelog(ENCODINGS[encoding](CHANGELOG));
    expect([await get("/changelog.json"), logged()]).toEqual([CHANGES, ""]);
  });

  it.each([
    ["20 April 2026", "2026-04-20"],
    ["## 20th Apr. 2026: Moved", "Moved"],
    ["**April 20, 2026** – Moved", "Moved"],
    ["20.04.2026 Moved", "Moved"],
    ["## [1.2.0] - 2026-04-20", "1.2.0"],
  ])("starts an entry at %s", async (heading, title) => {
    const { get } = await withChangelog(`2026-01-01 Old\n20 apples 2026 pears\n${heading}\nText`);
    expect(await get("/changelog.json")).toEqual([
      { date: "2026-04-20", title, text: "Text" },
      { date: "2026-01-01", title: "Old", text: "20 apples 2026 pears" },
    ]);
  });

  it("keeps a paragraph of any length whole", async () => {
    const characters = fc.constantFrom("a", "é", "語", "😀", '"', "a b");
    const paragraphs = fc.string({ unit: characters, minLength: 100, maxLength: 700, size: "max" });
    await fc.assert(
      fc.property(paragraphs, fc.constantFrom(...Object.values(ENCODINGS)), async (text, encode) => {
        const { get } = await withChangelog(encode(`2026-01-02 Long\n${text}\nEnd\n2026-01-01 Next`));
        expect(await get("/changelog.json")).toMatchObject([{ text: `${text}\nEnd` }, { title: "Next" }]);
      }),
    );
  });

  it("is a feed with conditional GET", async () => {
    const { request, card } = await withChangelog(CHANGELOG);
    const answer = await request("/changelog.rss");
    const { items } = await parse(answer);
    expect(items.map(({ title, isoDate }) => [title, isoDate.slice(0, 10)])).toEqual(
      CHANGES.map(({ title, date }) => [title, date]),
    );
    expect(items[0].content).toBe(CHANGES[0].text.replaceAll("\n", "<br>"));
    const headers = { "if-none-match": answer.headers.etag };
    expect((await request("/changelog.rss", { headers })).status).toBe(304);
    card.put("/changelog.txt", "2026-05-01 New");
    expect((await request("/changelog.rss", { headers })).status).toBe(200);
    expect(card.openHandles).toBe(0);
  });

  it("keeps the newest 50", async () => {
    const { get } = await withChangelog(
      Array.from({ length: 70 }, (_, n) => `${1950 + n}-01-01 x\n`).join(""),
    );
    const changes = await get("/changelog.json");
    expect([changes.length, changes[0].date, changes[49].date]).toEqual([50, "2019-01-01", "1970-01-01"]);
  });

  it.each([
    ["2026-01-01 A\n01/02/2026 B", "line 2 starts no entry"],
    ["20 avril 2026", "line 1 starts no entry"],
    ["## April 2026", "line 1 starts no entry"],
    ["2026-02-30 A", "line 1 starts no entry"],
    [Buffer.from("2026-01-01 Grüße", "latin1"), "line 1 is not UTF-8"],
  ])("logs what it will not guess (%#)", async (content, message) => {
    const { get, logged } = await withChangelog(content);
    await get("/changelog.json");
    expect(logged()).toContain(message);
  });

  it("is empty, as both feeds are, on a blank card", async () => {
    const { get, request } = await openBook();
    expect(await get("/changelog.json")).toEqual([]);
    for (const path of ["/changelog.rss", "/guestbook.rss"])
      expect((await parse(await request(path))).items).toEqual([]);
  });
});
