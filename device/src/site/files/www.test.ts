import { expect, test } from "vitest";
import { ask } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { wwwRoutes } from "./www.ts";

function startSite(config) {
  const card = new MemoryVolume({
    "/config.txt": "secret",
    "/www/index.html": "home",
    "/www/index.html.gz": "packed home",
    "/www/about.html": "about",
    "/www/about.html.bak": "secret",
    "/www/.hidden": "secret",
    "/www/.well-known/key.txt": "key",
    "/www/blog/index.html": "blog",
    "/www/Café menu.PNG": "picture",
    "/www/clip.mp4": "0123456789",
    "/www/assets/app-0123ABCD.js.gz": "packed script",
    "/www/assets/home-ABCD2345.js.gz": "our script",
    "/www/assets/home-ABCD2345.css.gz": "our style, edited",
    "/www/assets/logo-ORIGINAL.svg": "logo",
    "/www/assets/cv-20261224.pdf": "cv",
  });
  const builtIn = new MemoryVolume({
    "/config.txt": "secret",
    "/www/index.html": "built in",
    "/www/404.html": "lost",
    "/www/assets/home-ABCD2345.js.gz": "our script",
    "/www/assets/home-ABCD2345.css.gz": "our style",
    "/www/assets/cv-20261224.pdf": "cv",
  });
  const core = createTestCore({ card, builtIn, config });
  core.mount();
  return { card, get: (url, headers, fields) => ask(core, [wwwRoutes(core)], url, { headers, ...fields }) };
}

test.each([
  ["/", "home", "text/html; charset=utf-8", "/"],
  ["/index.html", "home", "text/html; charset=utf-8", "/"],
  ["/ABOUT", "about", "text/html; charset=utf-8", "/about"],
  ["/blog/", "blog", "text/html; charset=utf-8", "/blog"],
  ["/Caf%C3%A9%20menu.PNG", "picture", "image/png", undefined],
  ["/.well-known/key.txt", "key", "text/plain; charset=utf-8", undefined],
])("%s is served with its type and its console name", async (url, content, type, page) => {
  const response = await startSite().get(url);
  expect([response.text, response.headers["content-type"], response.page]).toEqual([content, type, page]);
});

test.each([
  "/config.txt",
  "/.hidden",
  "/about.html.bak",
  "/about.html.",
  "/ABOUT~1.BAK",
  "/..%20/config.txt",
  "/about/some-words",
])("%s gets the 404 page, and is not published", async (url) => {
  const { status, text, page } = await startSite().get(url);
  expect([status, text, page]).toEqual([404, "lost", undefined]);
});

test.each(["/../config.txt", "/%2e%2e/config.txt", "/..%5cconfig.txt", "/a%00", "//some words", "/%c0%ae"])(
  "%s is refused before any route sees it",
  (url) => expect(startSite().get(url)).rejects.toMatchObject({ status: expect.toBeOneOf([400, 404]) }),
);

test("a missing or spare slash is put right", async () => {
  const { get } = startSite();
  expect([(await get("/blog")).headers.location, (await get("/about/")).headers.location]).toEqual([
    "/blog/",
    "/about",
  ]);
});

test("the gzip companion goes only to those who take it, under an ETag of its own", async () => {
  const { get } = startSite();
  const packed = await get("/", { "accept-encoding": "br, gzip;q=0.5" });
  const plain = await get("/", { "accept-encoding": "gzip;q=0" });
  expect([packed.text, packed.headers["content-encoding"]]).toEqual(["packed home", "gzip"]);
  expect([plain.text, plain.headers["content-encoding"], plain.headers.vary]).toEqual([
    "home",
    undefined,
    "accept-encoding",
  ]);
  expect(packed.headers.etag).not.toBe(plain.headers.etag);
});

test("a client without gzip is told so when there is no plain file", async () => {
  const { status, text, headers } = await startSite().get("/assets/app-0123ABCD.js");
  expect([status, headers["content-encoding"], headers["cache-control"]]).toEqual([
    406,
    undefined,
    "no-store",
  ]);
  expect(text).toContain("curl --compressed");
});

test("a companion left behind by an edit is passed over", async () => {
  const { get, card } = startSite();
  card.changes += 3600;
  card.put("/www/index.html", "edited");
  expect((await get("/", { "accept-encoding": "gzip" })).text).toBe("edited");
});

test.each([
  ["/assets/home-ABCD2345.js", "public, max-age=31536000, immutable"],
  ...["/assets/home-ABCD2345.css", "/assets/logo-ORIGINAL.svg", "/assets/cv-20261224.pdf", "/clip.mp4"].map(
    (url) => [url, "public, max-age=0, s-maxage=60"],
  ),
])("browsers check all but the firmware's own bundles: %s", async (url, cacheControl) => {
  const { headers } = await startSite().get(url, { "accept-encoding": "gzip" });
  expect(headers["cache-control"]).toBe(cacheControl);
});

test("a known ETag gives 304, which is still a page view, until the file changes", async () => {
  const { get, card } = startSite();
  const known = { "if-none-match": `W/${(await get("/about")).headers.etag}` };
  expect(await get("/about", known)).toMatchObject({ status: 304, text: "", page: "/about" });
  expect(card.openHandles).toBe(0);
  card.put("/www/about.html", "again");
  expect(await get("/about", known)).toMatchObject({ status: 200, text: "again" });
});

test.each([
  [{ range: "bytes=0-1" }, 206, "01", "bytes 0-1/10"],
  [{ range: "bytes=7-" }, 206, "789", "bytes 7-9/10"],
  [{ range: "bytes=-2" }, 206, "89", "bytes 8-9/10"],
  [{ range: "bytes=8-99" }, 206, "89", "bytes 8-9/10"],
  [{ range: "bytes=10-" }, 416, "That range is outside the file.", "bytes */10"],
  [{ range: "bytes=5-2" }, 200, "0123456789", undefined],
  [{ range: "bytes=0-1,4-5" }, 200, "0123456789", undefined],
  [{ range: "bytes=0-1", "if-range": '"older"' }, 200, "0123456789", undefined],
])("the range in %j", async (headers, status, content, range) => {
  const response = await startSite().get("/clip.mp4", headers);
  expect([response.status, response.text, response.headers["content-range"]]).toEqual([
    status,
    content,
    range,
  ]);
});

test("the built-in pages stand in the moment the card is pulled", async () => {
  const { get, card } = startSite();
  card.present = false;
  expect((await get("/")).text).toBe("built in");
});

test("without its card, a file is unavailable, and the edge keeps its copy of the owner's", async () => {
  const { get, card } = startSite();
  const statusFor = async (etag) => (await get("/", { "if-none-match": etag }, { via: "link" })).status;
  const owners = (await get("/")).headers.etag;
  card.present = false;
  expect((await get("/about")).status).toBe(503);
  expect([await statusFor(owners), await statusFor((await get("/")).headers.etag)]).toEqual([503, 304]);
});

test("the owner's own policy goes on pages", async () => {
  const { get } = startSite({ content_security_policy: "default-src *" });
  expect((await get("/")).headers["content-security-policy"]).toBe("default-src *");
});
