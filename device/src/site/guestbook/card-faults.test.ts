import { describe, expect, it } from "vitest";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { cardWith, idOf, numbered, openBook, row, storedText } from "./testing/book.ts";

const FIRST_SEGMENT = "/data/guestbook/000/00.jsonl";
const secret = { name: "Ada", message: "My phone number is 555 0100" };

const imported = async (rows) => (await openBook(cardWith(rows))).card;

describe("a power cut at any write", () => {
  it.each([
    ["the first post", 0, ""],
    ["a post", 3, ""],
    ["a post that starts a segment", 100, ""],
    ["a reply to an old thread", 101, idOf(1)],
  ])("of %s never loses an acknowledged one, and a retry stores it once", async (_, count, reply_to) => {
    const cuts = await cutPowerAtEveryChange(
      count ? await imported(numbered(count)) : new MemoryVolume(),
      async (card) => (await (await openBook(card)).post({ ...secret, reply_to })).status,
      async (card, { result }) => {
        const { book, post, all } = await openBook(card);
        expect(book.counts.approved).toBe(count);
        if (result === 200) expect(book.counts.new).toBe(1);
        expect((await post({ ...secret, reply_to })).status).toBe(200);
        expect((await all()).filter(({ status }) => status === 0)).toMatchObject([{ ...secret, reply_to }]);
        expect(book.counts.all).toBe(count + 1);
      },
    );
    expect(cuts).toBeGreaterThanOrEqual(3);
  });

  it.each([0, 2, 3])("of setting status %i leaves the old entry or the new one", async (status) => {
    const cuts = await cutPowerAtEveryChange(
      await imported([row(0), row(1, { message: secret.message, country: "JP" }), row(2)]),
      async (card) => (await (await openBook(card)).moderate(idOf(1), status)).status,
      async (card, { result }) => {
        const { get, book } = await openBook(card);
        const { entries, total, countries } = await get("/guestbook/entries");
        const isChanged = result === 200 || total === 2;
        const expected = isChanged ? ["Message 2", "Message 0"] : ["Message 2", secret.message, "Message 0"];
        expect(entries.map(({ message }) => message)).toEqual(expected);
        expect([book.counts.approved, countries]).toEqual(isChanged ? [2, 1] : [3, 2]);
        expect(/555|0100|Name 1/.test(storedText(card))).toBe(!(isChanged && status === 3));
        for (const line of card.text(FIRST_SEGMENT).trim().split("\n")) JSON.parse(line);
      },
    );
    expect(cuts).toBeGreaterThanOrEqual(4);
  });
});

describe("the card", () => {
  it.each([5, 100])(
    "when full refuses a post after %i entries, and still serves and deletes",
    async (count) => {
      const { card, post, get, moderate, all } = await openBook(cardWith(numbered(count)));
      card.full = true;
      expect((await post(secret, { address: "a" })).status).toBe(507);
      expect((await get("/guestbook/entries")).total).toBe(count);
      expect((await moderate(idOf(0), 3)).status).toBe(200);
      card.full = false;
      expect((await post(secret, { address: "a" })).status).toBe(200);
      expect((await all()).map(({ message }) => message).slice(0, 2)).toEqual([
        secret.message,
        `Message ${count - 1}`,
      ]);
    },
  );

  it("when out gives 503, and is read afresh when it is back", async () => {
    const { core, card, request, post, get } = await openBook(cardWith(numbered(3)));
    core.storage.lost();
    expect([(await request("/guestbook/entries")).status, (await post(secret)).status]).toEqual([503, 503]);
    card.remove(FIRST_SEGMENT);
    core.mount();
    expect((await get("/guestbook/entries")).total).toBe(0);
  });

  it("is left alone by a boot and by readers, and its old segments by a post", async () => {
    const card = await imported(numbered(250));
    const { changes } = card;
    const old = card.stat(FIRST_SEGMENT);
    const { get, post } = await openBook(card);
    await get("/guestbook/entries?q=name");
    expect(card.changes).toBe(changes);
    await post(secret);
    expect(card.stat(FIRST_SEGMENT)).toEqual(old);
  });

  it("restores from any mix of files copied before and after changes", async () => {
    const live = await openBook(cardWith(numbered(200)));
    const before = live.card.clone();
    await live.moderate(idOf(5), 3);
    await live.post({ ...secret, reply_to: idOf(150) });
    await live.post(secret);
    const paths = live.card.filePaths().filter((path) => /jsonl|bin/.test(path));
    expect(paths).toHaveLength(4);
    for (let choice = 0; choice < 16; choice++) {
      const isLate = (index) => (choice >> index) & 1;
      const files = paths.map((path, index) => [path, (isLate(index) ? live.card : before).bytes(path)]);
      const { book } = await openBook(
        new MemoryVolume(Object.fromEntries(files.filter(([, bytes]) => bytes))),
      );
      expect(book.counts).toMatchObject({ approved: 200 - isLate(0), new: isLate(1) + isLate(2) });
    }
  });

  it("gets a new etag for a text that the owner has corrected", async () => {
    const { card, request } = await openBook(cardWith(numbered(1)));
    const headers = { "if-none-match": (await request("/guestbook/entries")).headers.etag };
    card.put(FIRST_SEGMENT, card.text(FIRST_SEGMENT).replace("Message", "Massage"));
    expect((await (await openBook(card)).request("/guestbook/entries", { headers })).text).toContain(
      "Massage",
    );
  });

  it("may be edited in Notepad, and a damaged line costs only itself", async () => {
    const card = await imported(numbered(3));
    const [first, second, third] = card.text(FIRST_SEGMENT).split("\n");
    card.put(
      FIRST_SEGMENT,
      `\ufeff${first}\r\n${second.slice(0, -9)}\r\n${"x".repeat(5000)}\r\n\r\n${third}`,
    );
    const { post, moderate, all, logged } = await openBook(card);
    await post(secret);
    await moderate(idOf(0), 2);
    expect((await all()).map(({ message, status }) => [message, status])).toEqual([
      [secret.message, 0],
      ["Message 2", 1],
      ["Message 0", 2],
    ]);
    expect(logged()).toContain("00.jsonl: skipped 2 damaged");
  });
});
