import { expect, test } from "vitest";
import { GPS, phonePhoto, picture, xmp } from "../../../common/pictures/testing/pictures.ts";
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
  expect(site.logged().match(/\S+(?= is private)/g)).toEqual(["/private.jpg"]);
  for (const [path, content] of Object.entries(FILES))
    expect(site.card.bytes(path)).toEqual(Buffer.from(content));
});

test("a picture or video that tells a position stays private, wherever the copy's pieces end", async () => {
  const photo = await phonePhoto();
  const telling = {
    "/a.jpg": photo,
    "/a.png": await phonePhoto("png"),
    "/a.webp": await phonePhoto("webp"),
    "/a.avif": await phonePhoto("avif"),
    "/xmp.jpg": await picture().withXmp(xmp('exif:GPSLatitude="51,28.6N">')).jpeg().toBuffer(),
    "/a.svg": `<svg><image href="data:image/jpeg;base64,${photo.toString("base64")}"/></svg>`,
    "/motorola.jpg": Buffer.from("MM\0*\0\0\0\x08\0\x01\x88\x25\0\x04\0\0\0\x01\0\0\0\x1a", "latin1"),
  };
  for (let at = 1020; at < 1044; at++)
    telling[`/${at}.mp4`] = Buffer.from(`${" ".repeat(at)}\xa9xyz\0\x12\x15\xc7+51.4778-000.0015/`, "latin1");
  const harmless = {
    "/turned.jpg": await picture(400, 300).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    "/map.html": `My latitude is ${GPS.GPSLatitude}`,
  };
  const images = [...Object.keys(telling), "/turned.jpg"].map((path) => `<img src="${path}">`);
  const home = `<meta property="og:image" content="/a.jpg">${images.join("")}`;
  const card = new MemoryVolume({ "/visitors.txt": "1", "/index.html": home, ...telling, ...harmless });
  const site = bootSite({ card });
  const published = card.filePaths().filter((path) => path.startsWith("/www/"));
  expect(published.sort()).toEqual(["/www/map.html", "/www/photos/turned.jpg", "/www/turned.jpg"]);
  expect(card.bytes("/www/turned.jpg")).toEqual(harmless["/turned.jpg"]);
  expect(site.logged()).toContain("/a.jpg may tell where it was taken");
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
