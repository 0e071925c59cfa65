import { expect, test } from "vitest";
import { DEFAULT_CONFIG } from "../../device/common/config/keys.ts";
import { addMarkdownPages } from "./markdown-pages.ts";

const ASSETS = ["simple-A.css", "not-found-B.js", "favicon-C.svg"].map((name) => `/www/assets/${name}`);
const ABOUT = `---
title: “Zoë & <me>”
description: Who "I" am
image: me.jpg
lang: de
---
## Grüße
100% of %site.title%, $& [more](notes/index.md#top), [one](a.md), [far](https://example.com/a.md).

<!-- slot: title -->
`;

function prepare(files) {
  const warnings = [];
  const own = new Map(Object.entries(files).map(([path, content]) => [`/www/${path}`, Buffer.from(content)]));
  const standard = new Map(ASSETS.map((path) => [path, Buffer.from(path)]));
  const config = { ...DEFAULT_CONFIG, site_title: "Shop", public_url: "https://shop.example" };
  addMarkdownPages({ own, standard, config, warn: (message) => warnings.push(message) });
  return { own, warnings, page: (path) => Buffer.from(own.get(`/www/${path}`)).toString() };
}

test("a Markdown file becomes a page in the frame, with its own share tags and its assets", () => {
  const { page, own } = prepare({ "über uns/me.md": ABOUT });
  for (const expected of [
    '<html lang="de">',
    "<title>Zoë &#38; &#60;me&#62; · Shop</title>",
    'content="Who &#34;I&#34; am"',
    'rel="canonical" href="https://shop.example/%C3%BCber%20uns/me"',
    'og:image" content="https://shop.example/%C3%BCber%20uns/me.jpg"',
    '<h1>Zoë &#38; &#60;me&#62;</h1>\n<h2 id="grüße">',
    '100% of %site.title%, $&amp; <a href="notes/#top">more</a>, <a href="a">one</a>, <a href="https://example.com/a.md">',
    '<a href="/guestbook">',
  ])
    expect(page("über uns/me.html")).toContain(expected);
  expect([...own.keys()]).toEqual(expect.arrayContaining([...ASSETS, "/www/über uns/me.md"]));
});

test.each([
  ["a mark and CRLF", Buffer.from(`\ufeff${ABOUT.replaceAll("\n", "\r\n")}`)],
  ["a no-break space", Buffer.from(ABOUT.replace("description: ", "description:\u00a0"))],
  ["UTF-16LE", Buffer.from(`\ufeff${ABOUT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${ABOUT}`, "utf16le").swap16()],
])("a file saved with %s gives the same page", (_name, bytes) => {
  expect(prepare({ "a.md": bytes }).page("a.html")).toBe(prepare({ "a.md": ABOUT }).page("a.html"));
});

test("the title is the first heading, or else the file's name", () => {
  const { page } = prepare({ "a.md": "# The *old* `shed`", "empty.md": "" });
  expect(page("a.html")).toContain("<title>The old shed · Shop");
  expect(page("empty.html")).toContain("<title>empty · Shop");
});

test("a page with a live element loads its script, and one that only quotes it does not", () => {
  const { page } = prepare({ "a.md": "It is <chip-reading></chip-reading>.", "b.md": "`<chip-reading>`" });
  expect(["a.html", "b.html"].map((name) => page(name).includes("/chipsite.js"))).toEqual([true, false]);
});

test("a page of the owner's wins, and a file that cannot be used is named", () => {
  const { own, page, warnings } = prepare({
    "a.md": "# A",
    "A.html": "mine",
    "old.md": Buffer.from("Grüße", "latin1"),
    "huge.md": "x".repeat(600_000),
  });
  expect([own.has("/www/a.html"), own.has("/www/huge.html")]).toEqual([false, false]);
  expect(page("old.html")).toContain("Grüße");
  expect(warnings).toEqual([
    expect.stringContaining("www/old.md is not UTF-8"),
    expect.stringContaining("www/huge.md is over"),
  ]);
  expect(() => prepare({ "b.md": "---\nlang: German please\n---\n" })).toThrow(/www\/b\.md .* de or pt-BR/);
});
