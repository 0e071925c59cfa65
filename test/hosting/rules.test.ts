import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { isRouted } from "../../cli/folder/hosting/hidden-paths.ts";
import { Router } from "../../device/src/net/http/router.ts";
import { BADGE_PATHS } from "../../worker/src/common/badges/query.ts";
import { chipsite, siteFor, writeFiles } from "../cli/support/run.ts";
import { startSystem } from "../support/system.ts";

const STYLE = "p { color: red }\n".repeat(100);
const LONG_PATH = `/${"a".repeat(100)}/${"b".repeat(104)}.txt`;
const SITE = {
  "www/index.html": "home",
  "www/404.html": "lost",
  "www/fr/404.html": "perdu",
  "www/about/index.html": "about",
  "www/contact.html": "contact",
  "www/contact/form.txt": "form",
  "www/moved.html": "still here",
  "www/history/rome/index.html": "Rome",
  "www/logs/2026.html": "log",
  "www/app/index.html": "app",
  "www/app/main.js": "script",
  "www/style.css": STYLE,
  "www/_astro/a.css": "hashed",
  "www/IMG_2041~2.jpg": "picture",
  [`www${LONG_PATH}`]: "long",
  "www/a.ics": "",
  "www/a.xsl": "",
  "www/.well-known/webfinger": "{}",
  "www/_redirects": `
/moved /about/ 301
/out https://example.com/?a=1#top
/été /summer#:~:text=sun 308
/news/:year/* /blog/:splat?year=:year 307
/open/* /:splat
/shown/:name /:name 200
/app/* /app/index.html 200`,
  "www/_headers": `
/*
  X-Robots-Tag: nosnippet
/contact
  X-Robots-Tag: noindex
  Content-Security-Policy: default-src 'none'
  ! X-Frame-Options
/about/
  X-Robots-Tag: all
  ! X-Robots-Tag
/contact/:name
  Content-Disposition: attachment; filename=":name"
  Cache-Control: max-age=600`,
};

let system;
let routers;
beforeAll(async () => {
  const spy = vi.spyOn(Router.prototype, "handle");
  system = await startSystem({ installsSite: false });
  await system.lan("/ping");
  await system.admin("/admin/info");
  routers = new Set(spy.mock.contexts);
  spy.mockRestore();
});
afterAll(() => system?.stop());

async function push(folder) {
  const result = await chipsite("push", "--dir", folder, "--host", system.urls.lan, "--json");
  expect(result.code, result.err).toBe(0);
  return result;
}

async function answer(way, path) {
  const response = await system[way](path);
  const text = await response.text();
  return `${response.status} ${response.headers.get("location") ?? text}`;
}

test("the command knows of every route that hides a file", () => {
  const givesWay = /^\/(\*|(site|photos|changelog)\.json|.*\.(xml|txt|rss))$/;
  const routes = [...routers].flatMap(({ features }) => features.flatMap(({ table }) => table));
  const paths = routes
    .filter(({ path, takes }) => !givesWay.test(path) && !(takes && path.endsWith("*")))
    .map(({ path, ending = "" }) => path.replace("*", "a") + ending);
  expect(paths).toContain("/metrics");
  expect([...paths, ...BADGE_PATHS].filter((path) => !isRouted(path))).toEqual([]);
});

describe("a pushed site", () => {
  beforeAll(async () => {
    const folder = writeFiles(system.cardPath("../site"), {
      ...SITE,
      "config.txt": `admin_pass=${system.config.admin_pass}`,
    });
    await push(folder);
  });

  describe.each(["lan", "visit"])("by %s", (way) => {
    const headersOf = async (path) => Object.fromEntries((await system[way](path)).headers);

    test.each([
      ["/about?a=1", "308 /about/?a=1"],
      ["/contact/", "308 /contact"],
      ["/contact", "200 contact"],
      ["/fr/a/b", "404 perdu"],
      ["/_redirects", "404 lost"],
      ["/_rules", "404 lost"],
      ["/history/rome/", "200 Rome"],
      ["/logs/2026", "200 log"],
      ["/IMG_2041~2.jpg", "200 picture"],
      [LONG_PATH, "200 long"],
      ["/moved?a=1", "301 /about/?a=1"],
      ["/out?b=2", "302 https://example.com/?a=1#top"],
      ["/%C3%A9t%C3%A9?a=1", "308 /summer?a=1#:~:text=sun"],
      ["/news/2026/a%20b/c", "307 /blog/a%20b/c?year=2026"],
      ["/open/about/", "302 /about/"],
      ["/shown/contact", "200 contact"],
      ["/app/any/route", "200 app"],
      ["/app/main.js", "200 script"],
      ["/app/gone.js", "404 lost"],
    ])("%s gives %s", async (path, expected) => {
      expect(await answer(way, path)).toBe(expected);
    });

    test("rules add, replace and remove headers, also on a copy, and spare the standard pages", async () => {
      for (const headers of [await headersOf("/contact"), await headersOf("/contact")]) {
        expect(headers).toMatchObject({
          "x-robots-tag": "nosnippet, noindex",
          "content-security-policy": "default-src 'none'",
        });
        expect(headers).not.toHaveProperty("x-frame-options");
      }
      expect(await headersOf("/about/")).toHaveProperty("x-robots-tag", "all");
      expect(await headersOf("/contact/form.txt")).toMatchObject({
        "content-disposition": 'attachment; filename="form.txt"',
        "cache-control": "max-age=600",
      });
      for (const path of ["/chip", "/history", "/guestbook"]) {
        const headers = await headersOf(path);
        expect(headers["content-security-policy"]).toMatch(/^default-src 'self';/);
        expect(headers).not.toHaveProperty("x-robots-tag");
      }
    });

    test("files have their types, encodings and lifetimes", async () => {
      const types = await Promise.all(["/a.ics", "/a.xsl", "/.well-known/webfinger"].map(headersOf));
      expect(types.map((headers) => headers["content-type"])).toEqual([
        "text/calendar; charset=utf-8",
        "text/xsl",
        "application/jrd+json",
      ]);
      expect(await headersOf("/style.css")).toMatchObject({
        "content-encoding": "gzip",
        "cache-control": expect.stringContaining("max-age=0"),
      });
      expect((await headersOf("/_astro/a.css"))["cache-control"]).toContain("immutable");
    });

    test.each(["/stats", "/history.json", "/guestbook.rss", "/api/things"])(
      "another origin may read %s",
      async (path) => {
        const { headers } = await system[way](path, { headers: { origin: "https://example.com" } });
        expect(headers.get("access-control-allow-origin")).toBe("*");
      },
    );
  });

  test("while the chip is away, a kept page has its headers, and is found with or without its slash", async () => {
    for (const path of ["/about/", "/contact"]) await answer("visit", path);
    onTestFinished(() => system.powerCycle());
    system.set({ power: false });
    await system.waitForLink(false);
    expect(await answer("visit", "/about?a=1")).toBe("307 /about/?a=1");
    expect(await answer("visit", "/contact/")).toBe("307 /contact");
    expect((await system.visit("/contact")).headers.get("x-robots-tag")).toBe("nosnippet, noindex");
    expect((await system.visit("/never")).status).toBe(503);
  });
});

test("the edge's copies follow a change of the rules, and of a file behind a rewrite", async () => {
  const folder = siteFor(system, "", {
    "www/a.txt": "one",
    "www/b.txt": "b",
    "www/_redirects": "/c /a.txt 200",
  });
  await push(folder);
  await expect.poll(() => answer("visit", "/c")).toBe("200 one");
  expect(await answer("visit", "/b.txt")).toBe("200 b");
  await system.admin("/_upload?path=/www/a.txt", { method: "POST", body: "two" });
  await expect.poll(() => answer("visit", "/c"), { timeout: 20_000 }).toBe("200 two");
  await push(writeFiles(folder, { "www/_redirects": "/b.txt /c" }));
  await expect.poll(() => answer("visit", "/b.txt")).toBe("302 /c");
});

test("a deleted asset leaves the card and the edge, with its folder, beside an index.html of the owner's", async () => {
  const asset = "/assets/old/app-B3XQ7KD2.js";
  const folder = siteFor(system, "", { "www/index.html": "mine", [`www${asset}`]: STYLE });
  await push(folder);
  // A HEAD passes the Cache API by, which keeps a hashed file for a minute.
  const ask = () => system.visit(asset, { method: "HEAD" });
  await system.visit(asset);
  expect((await ask()).headers.get("cache-control")).toContain("immutable");
  rmSync(join(folder, "www/assets"), { recursive: true });
  await push(folder);
  expect(existsSync(system.cardPath("www/assets/old"))).toBe(false);
  await expect.poll(async () => (await ask()).status).toBe(404);
});

test("an edit wins over the .gz that was copied with the file", async () => {
  const edited = STYLE.replace("red", "tan");
  const { err } = await push(
    siteFor(system, "", { "www/plain.css": edited, "www/plain.css.gz": gzipSync(STYLE) }),
  );
  expect(err).toContain("/plain.css.gz is left out");
  expect(await answer("lan", "/plain.css")).toBe(`200 ${edited}`);
});

test("a folder can give way to a file of its name", async () => {
  await push(siteFor(system, "", { "www/me/deep/a.txt": "a" }));
  await push(siteFor(system, "", { "www/me": "a file" }));
  expect(await answer("lan", "/me")).toBe("200 a file");
});

test("what a broken push had sent is removed by the next", async () => {
  system.writeCard("/www/z.html/by-hand.txt", "in the way");
  onTestFinished(() => rmSync(system.cardPath("/www/z.html"), { recursive: true }));
  const folder = siteFor(system, "", { "www/sent.txt": "sent", "www/z.html": "" });
  expect((await chipsite("push", "--dir", folder, "--host", system.urls.lan)).code).toBe(1);
  expect((await push(siteFor(system, ""))).json().removed).toContain("/www/sent.txt");
});

test("a single-page app gets every page's path, and a plain page does not", async () => {
  const page = '<script type="module" src="/main.js"></script>';
  await push(siteFor(system, "", { "www/index.html": page }));
  expect(await answer("lan", "/shop/basket")).toBe(`200 ${page}`);
  await push(siteFor(system, "", { "www/index.html": "plain" }));
  expect(await answer("lan", "/shop/basket")).toMatch(/^404/);
});

test("a name that no URL could hold is refused at the upload", async () => {
  const path = encodeURIComponent(`/www/${"窯".repeat(60)}`);
  const body = new FormData();
  body.set("file", new Blob(["a"]), "窯".repeat(60));
  const response = await system.admin(`/_upload?path=${path}`, { method: "POST", body });
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("URL")]);
});
