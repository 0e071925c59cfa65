import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseConfig } from "../../../device/common/config/parse-config.ts";
import { writeSlots } from "../../../device/common/page-slots.ts";
import { RuleKind } from "../../../device/common/site-rules.ts";
import { temporaryFolder } from "../../../device/sim/testing/probe.ts";
import { readDeployment, writeDeployment } from "../../deploy/deployment.ts";
import { prepareSite } from "../prepare-site.ts";
import { readProjectFile } from "../project-file.ts";
import { SiteFolder } from "../site-folder.ts";
import { findHashedPaths } from "./hashed-names.ts";

async function prepare(files) {
  const folder = new SiteFolder(temporaryFolder());
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder.path, path)), { recursive: true });
    writeFileSync(join(folder.path, path), content);
  }
  const warnings = [];
  const { config } = parseConfig(Buffer.from("worker_url=wall.example.com"));
  const { own } = await prepareSite(folder, config, (warning) => warnings.push(warning));
  const rules = Buffer.from(own.get("/www/_rules") ?? "")
    .toString()
    .split("\n")
    .slice(1, -1);
  return { folder, own, warnings, rules };
}

const numbered = (count, line) =>
  Array.from({ length: count }, (_, index) => line.replace("N", index)).join("\n");

test.each([
  ["/a", "line 1 is left out: write a path"],
  ["/a /b 301 Country=nz", "write a path"],
  ["/a /b 404", "status must be one of"],
  ["/a b", "destination must start"],
  ["/a //example.com", "destination must start"],
  ["/a?id=1 /b", "cannot match a query"],
  ["https://example.com/* /b", "cannot match a host"],
  ["/a https://example.com 200", "only a path of this site"],
  ["/*/* /b", "one *"],
  ["/:a-:b /b", "only one wildcard"],
  ["/a /:splat", ":splat needs a *"],
  ["/a/* /a/b/:splat", "without end"],
  ["/a%0a /b", "does not stand for text"],
  [Buffer.from("/café /b", "latin1"), "not UTF-8"],
  [`/a /${"b".repeat(1000)}`, "over 1000 characters"],
  ["# old\n/a/* /b\n/a/c /d", "line 3 is left out: line 2 already takes"],
  [numbered(2001, "/N /b"), "line 2001 is left out"],
  [numbered(101, "/N/* /b"), "line 101 is left out"],
  ["/stats /b", "no effect on /stats"],
])("a mistake in _redirects is named (%#)", async (text, message) => {
  expect((await prepare({ "www/_redirects": text })).warnings).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["A: b", "line 1 is left out: a header needs a path"],
  ["/*\n  A:", "line 2 is left out: write a path"],
  ["/*\n  Set-Cookie: a=b", "Set-Cookie is not a header that a rule can change"],
  ["/*\n  A: é", "only ASCII"],
  ["/* A: b", "a line to itself"],
  ["https://:project.pages.dev/*\n  X-Robots-Tag: noindex", "another host"],
  ["/*\nprivate/*\n  A: b", "line 2 is left out: it is neither"],
  [`/*\n  A: ${"b".repeat(2000)}`, "over 2000 bytes"],
])("a mistake in _headers is named, and makes no rule (%#)", async (text, message) => {
  expect(await prepare({ "www/_headers": text })).toMatchObject({
    warnings: [expect.stringContaining(message)],
    rules: [],
  });
});

test("headers stop at what one answer has room for", async () => {
  const { warnings } = await prepare({
    "www/_headers": `/*\n A: ${"a".repeat(1500)}\n/b\n B: ${"b".repeat(600)}`,
  });
  expect(warnings).toEqual([expect.stringContaining("line 4 is left out: one answer")]);
});

test("rules are read as Notepad saves them, and may name the site's own host", async () => {
  const text = "\ufeffhttps://wall.example.com/é\r\n\tA: b\r\n\tX-Content-Type-Options: nosniff\r\n";
  expect(await prepare({ "www/_headers": Buffer.from(text, "utf16le") })).toMatchObject({
    warnings: [],
    rules: ["/é\t\th\ta\tb"],
  });
});

test("names with a hash are told from names that people choose", () => {
  const hashed = [
    "/assets/index-BxK3_9fQ.js",
    "/assets/chunk-B3XQ7KD2.js",
    "/css/main.min.9f2c41d07be35a6c.css",
    "/posts/a/cover_hu_4be1f09c27d3a856.webp",
  ];
  const chosen = [
    "cv-20261224.pdf",
    "logo-ORIGINAL.svg",
    "Inter-SemiBold.woff2",
    "a-IMG_2041.jpg",
    "a-iPhone15.png",
    "my-MyResume.pdf",
    "hero-1920x800.png",
    "a-2x-final.png",
    "a-Dec2026b.png",
    "3f2a9c1e-7b4d-4e8a-9c3f-5d6e7f8a9b0c.jpg",
  ];
  expect(
    findHashedPaths([...hashed, ...chosen.map((name) => `/assets/${name}`), "/a-BxK3_9fQ.js"]).sort(),
  ).toEqual(hashed.sort());
  const bundled = ["/assets/a-BxK3_9fQ.js", "/assets/b-Cand9Xq_.css"];
  expect(findHashedPaths([...bundled, "/assets/cv-20261224.pdf", "/assets/a-SemiBold.woff2"])).toEqual(
    bundled,
  );
});

test("only what gains by it is gzipped, and nothing that the chip fills in", async () => {
  const text = "words ".repeat(200);
  const { own } = await prepare({
    "www/a.html": text,
    "www/small.css": "p {}",
    "www/a.tpl.html": text,
    "www/slots.html": writeSlots([text, { slot: "title", text: "" }]),
    "changelog.txt": text,
  });
  expect([...own.keys()].filter((path) => path.endsWith(".gz"))).toEqual(["/www/a.html.gz"]);
  expect(gunzipSync(own.get("/www/a.html.gz")).toString()).toBe(text);
});

test("a file that a route hides is named", async () => {
  const paths = ["admin/index.html", "history/index.html", "history/rome.html", "robots.txt", "stats.html"];
  const { warnings } = await prepare(Object.fromEntries(paths.map((path) => [`www/${path}`, ""])));
  expect(warnings).toEqual([
    expect.stringContaining("/admin/index.html is hidden"),
    expect.stringContaining("shown only at /history/"),
    expect.stringContaining("answers /stats itself"),
  ]);
});

test("so is one that a route of app.ts hides", async () => {
  const app = `export default (site) => {
    for (const read of [(c) => c.text(new Map().get("/free"))]) {
      site.get('/poll', read);
      site.get("/files/:name", read);
      site.get("/tides", read);
      site.post("/vote", read);
      site.admin.get("/reset", read);
      // site.get("/old", read);
    }
  };`;
  const paths = "files/a.txt free.html old.html poll.md reset.html tides/index.html vote.html".split(" ");
  const files = Object.fromEntries(paths.map((path) => [`www/${path}`, ""]));
  expect((await prepare({ "app.ts": app, ...files })).warnings.sort()).toEqual([
    "/files/a.txt is hidden: app.ts answers /files/:name. Rename one of them.",
    "/poll.html is hidden: app.ts answers /poll. Rename one of them.",
    "/tides/index.html is shown only at /tides/, with the slash: app.ts answers /tides itself.",
  ]);
});

test("a home page in Markdown is the owner's, and no single-page app", async () => {
  const { own, rules } = await prepare({ "www/index.md": "# Hello" });
  expect(Buffer.from(own.get("/www/index.html")).toString()).not.toContain('"generator" content="chipsite"');
  expect(rules.filter((rule) => rule.split("\t")[2] === RuleKind.fallback)).toEqual([]);
});

test("code that Cloudflare Pages would run is not published", async () => {
  const { own, warnings } = await prepare({ "www/_worker.js/index.js": "", "www/my_worker.js": "" });
  expect([[...own.keys()], warnings]).toEqual([
    ["/www/my_worker.js"],
    [expect.stringContaining("_worker.js is left out")],
  ]);
});

test("chipsite.json names the folder, and a deployment keeps that", async () => {
  const { own, folder } = await prepare({
    "chipsite.json": '{"www":"a\\\\dist"}',
    "a/dist/b.txt": "",
    "www/c.txt": "",
  });
  expect([...own.keys(), readDeployment(folder)]).toEqual(["/www/b.txt", undefined]);
  writeDeployment(folder, { worker: "wall" });
  expect(readProjectFile(folder)).toEqual({ www: "a\\dist", worker: "wall" });
});

test.each([
  ['{"www":"."}', "apart from config.txt"],
  ['{"www":".."}', "apart from config.txt"],
  ['{"www":".chipsite/card"}', "apart from config.txt"],
  ['{"www":true}', "must name a folder"],
  ['{"WWW":"dist"}', 'must be written "www"'],
  ['{"www":"dist"}', "Build your site first"],
  ['{"www":"blog"}', "is a project"],
])("%s is refused", async (json, message) => {
  const files = { "chipsite.json": json, "blog/package.json": "", "blog/node_modules/a": "" };
  await expect(prepare(files)).rejects.toThrow(message);
});
