import Parser from "rss-parser";
import { afterAll, beforeAll, expect, it } from "vitest";
import { describeOnEngines } from "./support/engines.ts";
import { startSystem } from "./support/system.ts";

const GUESTBOOK = `2026-04-20T09:05:00-0600,UA,Оля,Привіт <b>&</b> 👩‍👩‍👧,7k2m9xq4,,1\r
2026-04-21T09:05:00-0600,JP,花子,こんにちは Κώστας İpek,7k2m9xq5,7k2m9xq4,1
`;
const CHANGELOG = Buffer.from("\ufeff2026-04-20 Grüße\r\nA lamp 💡\r\n", "utf16le");

describeOnEngines("the guestbook through the relay", (engine) => {
  let system;
  beforeAll(async () => {
    system = await startSystem({
      engine,
      files: { "/guestbook.csv": GUESTBOOK, "/changelog.txt": CHANGELOG },
    });
  });
  afterAll(() => system?.stop());

  const get = async (path) => (await system.visit(path)).json();
  const feed = async (path) => new Parser().parseString(await (await system.visit(path)).text());
  async function post(address, name, message) {
    const body = new URLSearchParams({ name, message });
    const response = await system.visit("/guestbook/submit", { method: "POST", address, body });
    await response.text();
    return response.status;
  }

  it("serves, searches and locates imported entries", async () => {
    const { entries } = await get("/guestbook/entries");
    expect(entries).toMatchObject([{ name: "Оля", message: "Привіт <b>&</b> 👩‍👩‍👧", reply_count: 1 }]);
    expect((await get(`/guestbook/entries?q=${encodeURIComponent("ПРИВІТ")}`)).matching).toBe(1);
    for (const typed of ["ΚΩΣ", "ipek"])
      expect((await get(`/guestbook/entries?q=${encodeURIComponent(typed)}`)).matching).toBe(1);
    expect((await get("/guestbook/entries?q=absent")).matching).toBe(0);
    expect(await get("/guestbook/locate?id=7k2m9xq5")).toMatchObject({ page: 1, entry: entries[0] });
    expect((await get("/guestbook/replies?id=7k2m9xq4")).entries).toEqual(entries[0].preview_replies);
  });

  it("answers eight searches that come at once, and refuses none", async () => {
    const searches = Array.from({ length: 8 }, (_, index) => get(`/guestbook/entries?q=absent${index}`));
    expect((await Promise.all(searches)).map(({ matching }) => matching)).toEqual(Array(8).fill(0));
  });

  it("serves both feeds, with conditional GET", async () => {
    expect((await feed("/guestbook.rss")).items).toMatchObject([{ isoDate: "2026-04-20T15:05:00.000Z" }]);
    expect((await feed("/changelog.rss")).items).toMatchObject([{ title: "Grüße", content: "A lamp 💡" }]);
    const etag = (await system.visit("/guestbook.rss", { method: "HEAD" })).headers.get("etag");
    expect((await system.visit("/guestbook.rss", { headers: { "if-none-match": etag } })).status).toBe(304);
  });

  it("limits each visitor apart, and keeps the LED lit across a power cut", async () => {
    expect(await post("203.0.113.1", "Ada", "")).toBe(400);
    expect(await post("203.0.113.1", "😀".repeat(32), "😀".repeat(200))).toBe(200);
    expect(await post("203.0.113.1", "Ada", "Again")).toBe(429);
    expect(await post("203.0.113.2", "Bo", "Hello")).toBe(200);
    await system.powerCycle();
    await expect.poll(() => system.state().leds.notify).toBeTruthy();
    expect((await get("/guestbook/entries")).total).toBe(1);
  });
});
