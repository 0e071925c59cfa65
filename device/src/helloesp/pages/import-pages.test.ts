import { expect, test } from "vitest";
import { bootSite } from "../../outputs/history/testing/site.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { helloEspPages } from "../testing/helloesp-card.ts";
import { namedFiles } from "./named-files.ts";

const FILES = { "/visitors.txt": "1042", ...helloEspPages() };
const COPIES = {
  "/www/about.html": "/about.html",
  "/www/banner.jpg": "/banner.jpg",
  "/www/favicon.svg": "/favicon.svg",
  "/www/frame 1.jpg": "/frame 1.jpg",
  "/www/img/wires.png": "/img/wires.png",
  "/www/photos/frame 1.jpg": "/frame 1.jpg",
  "/www/share.jpg": "/banner.jpg",
  "/www/uses.html.gz": "/uses.html.gz",
};

function expectCarried(card) {
  expect(
    card
      .filePaths()
      .filter((path) => path.startsWith("/www/"))
      .sort(),
  ).toEqual(Object.keys(COPIES));
  for (const [path, source] of Object.entries(COPIES))
    expect(card.bytes(path)).toEqual(Buffer.from(FILES[source]));
}

test("the owner's pages and what any page names are copied, and the rest is reported", () => {
  const site = bootSite({ card: new MemoryVolume(FILES) });
  expectCarried(site.card);
  expect(site.logged().match(/\S+(?=: no page names it)/g)).toEqual(["/private.jpg"]);
  for (const [path, content] of Object.entries(FILES))
    expect(site.card.bytes(path)).toEqual(Buffer.from(content));
});

test("a power cut at every write ends in the same copies", async () => {
  const boot = (card) => bootSite({ card, onCard: false });
  const cuts = await cutPowerAtEveryChange(new MemoryVolume(FILES), boot, (card) =>
    expectCarried(boot(card).card),
  );
  expect(cuts).toBeGreaterThan(30);
});

test("a page in /www stays, one deleted there stays away, and one added to the top later stays private", () => {
  const card = new MemoryVolume({ ...FILES, "/www/about.html": "Newer" });
  bootSite({ card });
  expect(String(card.bytes("/www/about.html"))).toBe("Newer");
  card.remove("/www/about.html");
  card.put("/draft.html", "Not yet");
  bootSite({ card });
  expect([card.stat("/www/about.html"), card.stat("/www/draft.html")]).toEqual([undefined, undefined]);
});

test("nothing is published from a card that was never HelloESP's", () => {
  expect(bootSite({ card: new MemoryVolume(helloEspPages()) }).card.stat("/www")).toBeUndefined();
});

test.each([
  ["<img src=a.jpg>", ["/a.jpg"]],
  ['<img srcset="./a.webp 1x, b (2).webp 2x">', ["/a.webp", "/b (2).webp"]],
  ["p { background: url(//example.com/i/caf%C3%A9.PNG?v=2) }", ["/i/café.PNG"]],
  ["show(['/100%.gif', `/b.mp4`])", ["/100%.gif", "/b.mp4"]],
  ['<a href="/../a.pdf">, <a href="/records.json">, <a href="/config.txt">', []],
])("%s names %j", (text, paths) => {
  expect([...namedFiles(text)].map(({ path }) => path)).toEqual(paths);
});
