import { describe, expect, it } from "vitest";
import { Guestbook } from "../../site/guestbook/guestbook.ts";
import { cardWith, idOf, numbered, openBook, row, TIME } from "../../site/guestbook/testing/book.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { importHelloEsp } from "./import.ts";

const ALL_SCHEMAS = [
  `\ufeff${TIME},XX,Ada,First schema,1\r\n`,
  "unknown,T1,Bo,It's <b>here</b>,0\n",
  `${TIME},DE,Cy,Second schema,7k2m9xq4,2\r\n`,
  `${TIME},DE,,,7k2m9xq5,,3\n`,
  `${TIME},JP,花子,こんにちは,7k2m9xq6,7k2m9xq5,1`,
];

describe("importing HelloESP's guestbook", () => {
  it("reads all three schemas, keeps ids, and leaves the original", async () => {
    const { all, get, card } = await openBook(cardWith(ALL_SCHEMAS));
    expect((await all()).reverse()).toMatchObject([
      { time: TIME, country: "??", name: "Ada", message: "First schema", status: 1 },
      { time: "unknown", country: "??", name: "Bo", message: "It's <b>here</b>", status: 0 },
      { id: "7k2m9xq4", name: "Cy", status: 2 },
      { id: "7k2m9xq6", reply_to: "7k2m9xq5", name: "花子", message: "こんにちは", status: 1 },
    ]);
    expect((await get("/guestbook/locate?id=7k2m9xq6")).entry).toMatchObject({
      id: "7k2m9xq5",
      removed: true,
    });
    expect(card.text("/guestbook.csv")).toBe(ALL_SCHEMAS.join(""));
  });

  it("reads what a spreadsheet saved", async () => {
    const rows = [
      `"${TIME}";"DE";"Ada";"Hi; ""Bo"", hi";"7k2m9xq4";"";"1"\r\n`,
      ";;;;;;\r\n",
      `${TIME},DE,Bo,Hi,1,,\n`,
    ];
    const { all, logged } = await openBook(cardWith(rows));
    expect(await all()).toMatchObject([{ name: "Bo" }, { id: "7k2m9xq4", message: 'Hi; "Bo", hi' }]);
    expect(logged()).not.toContain("skipped");
  });

  it.each([
    ["UTF-16", (text) => Buffer.from(text.replaceAll(",", "\t"), "utf16le")],
    ["CR line ends", (text) => text.replace(/\r?\n/g, "\r")],
  ])("reads %s", async (_, save) => {
    const saved = await openBook(new MemoryVolume({ "/guestbook.csv": save(ALL_SCHEMAS.join("")) }));
    expect(await saved.all()).toEqual(await (await openBook(cardWith(ALL_SCHEMAS))).all());
  });

  it("stores twin rows once, so that an id names one entry", async () => {
    const undated = "unknown,DE,Ada,Hi,1\n";
    expect(await (await openBook(cardWith([undated, row(1), row(1), undated]))).all()).toHaveLength(2);
  });

  it("logs each row that it cannot read, and goes on", async () => {
    const bad = [
      "junk\n",
      `${TIME},DE,A,B,9\n`,
      `${"x".repeat(3000)}\n`,
      "noon,DE,A,B,1\n",
      `${TIME},DE,A,,1\n`,
    ];
    const { all, logged } = await openBook(
      cardWith([row(0), ...bad, row(1, { parent: 77 }), `${TIME},DE,Tor`]),
    );
    expect(await all()).toMatchObject([{ id: idOf(1), reply_to: "" }, { id: idOf(0) }]);
    expect(logged().match(/row \d \w+/g)).toEqual([
      ...[2, 3, 4, 5, 6].map((number) => `row ${number} skipped`),
      "row 7 starts",
      "row 8 skipped",
    ]);
  });

  it.each([
    [
      {
        "/guestbook.csv": row(1),
        "/guestbook.bak": row(2),
        "/guestbook.tmp": row(3),
        "/guestbook.csv.v1": row(4),
      },
      1,
    ],
    [{ "/guestbook.bak": row(2), "/guestbook.tmp": row(3) }, 2],
    [{ "/guestbook.csv.bak": row(2) }, 2],
    [{ "/guestbook.csv.tmp": row(3) }, 3],
  ])("takes a leftover only in place of a missing file (%#)", async (files, number) => {
    expect(await (await openBook(new MemoryVolume(files))).all()).toMatchObject([{ id: idOf(number) }]);
  });

  it("happens once, and brings nothing back if it is made to run again", async () => {
    const first = await openBook(cardWith(ALL_SCHEMAS));
    await first.moderate((await first.all()).at(-1).id, 3);
    const expected = await first.all();
    expect((await openBook(first.card)).logged()).toBe("");
    first.card.remove("/data/guestbook/import.json");
    first.card.remove("/data/guestbook/import.json.bak");
    first.card.put("/guestbook.csv", row(9) + ALL_SCHEMAS.join(""));
    const [added, ...rest] = await (await openBook(first.card)).all();
    expect([added.id, rest]).toEqual([idOf(9), expected]);
  });

  it("resumes after a power cut at any write", async () => {
    const replies = (number) => ({ parent: { 7: 2, 103: 7, 105: 104 }[number], status: number % 9 ? 1 : 0 });
    // Empty rows put a checkpoint in the middle without making the test long.
    const card = cardWith([
      ...numbered(108, replies).toSpliced(50, 0, "\n".repeat(440)),
      ...ALL_SCHEMAS.slice(1),
    ]);
    const expected = await (await openBook(card.clone())).all();
    expect(expected).toHaveLength(111);
    const cuts = await cutPowerAtEveryChange(card, openBook, async (next) => {
      expect(await (await openBook(next)).all()).toEqual(expected);
    });
    expect(cuts).toBeGreaterThan(50);
  });

  it("gives way as it goes, holds requests until it is done, and survives a remount", async () => {
    const core = createTestCore({ card: cardWith(numbered(2000)) });
    const book = new Guestbook(core, importHelloEsp);
    core.mount();
    expect(core.board.card.bytesRead).toBeLessThan(core.board.card.stat("/guestbook.csv").size / 5);
    const counted = book.ready().then(() => book.counts.all);
    core.mount();
    await core.board.clock.advance(100);
    expect([await counted, core.board.card.openHandles]).toEqual([2000, 0]);
  });
});
