import { expect, test } from "vitest";
import { parseConfig } from "../../../common/config/parse-config.ts";
import { loadSite } from "../../../host/build/site.ts";
import { ask } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { wwwRoutes } from "../files/www.ts";

const PAGES = Object.fromEntries([...(await loadSite())].filter(([path]) => /^\/www\/\w+\.html$/.test(path)));
const OWNER =
  'site_title=Zoë\'s <Workshop> 🔧\nsite_description=$& "things"\nlanguage=pt_BR\npublic_url=zoe.example';
const TITLE = "Zoë&#39;s &#60;Workshop&#62; 🔧";

function site(settings = OWNER, files = {}) {
  const { config, problems } = parseConfig(Buffer.from(settings));
  expect(problems).toEqual([]);
  const card = new MemoryVolume(files);
  const core = createTestCore({ config, card, builtIn: new MemoryVolume(PAGES) });
  core.mount();
  const routes = [wwwRoutes(core)];
  const upload = (path, text) => {
    card.put(path, text);
    core.storage.noteChange();
  };
  return { card, upload, get: (path, headers = {}) => ask(core, routes, path, { headers }) };
}

test.each([
  ["the firmware", {}],
  ["the card", PAGES],
])("a page from %s carries the owner's words, as text", async (_place, files) => {
  const { get, card } = site(OWNER, files);
  const { text, bytes, body } = await get("/", { "accept-encoding": "gzip" });
  expect(text).toMatch(/^<!doctype html>\n<html lang="pt-BR">.*<\/html>\n$/s);
  for (const expected of [
    `<title>${TITLE}</title>`,
    `og:title" content="${TITLE}"`,
    'og:description" content="$&#38; &#34;things&#34;"',
    'rel="canonical" href="https://zoe.example/"',
    'og:image" content="https://zoe.example/share.png"',
  ])
    expect(text).toContain(expected);
  expect(body.length).toBe(bytes.length);
  expect((await get("/history")).text).toContain(`<title>History · ${TITLE}</title>`);
  expect(await get("/nowhere")).toMatchObject({ status: 404, text: expect.stringContaining(`· ${TITLE}<`) });
  // As Slack asks for a preview.
  expect(await get("/", { range: "bytes=0-32768" })).toMatchObject({ status: 200, text });
  expect(card.openHandles).toBe(0);
});

test("a page's tag changes with a setting, and with the theme that it links", async () => {
  const { get, upload } = site();
  const first = await get("/console");
  const headers = { "if-none-match": first.headers.etag };
  expect(first.text).not.toContain("theme.css");
  expect((await site().get("/console", headers)).status).toBe(304);
  expect((await site(`${OWNER}\nmenu=A /a`).get("/console", headers)).status).toBe(200);
  upload("/www/theme.css", ":root{}");
  expect((await get("/console", headers)).text).toContain('.css"><link rel="stylesheet" href="/theme.css">');
});

test.each([
  ["About /about", "Now History* Guestbook Console About"],
  ["Start: /, Past, present /history; <Code> https://example.com/a,b", "Start Past, present* &#60;Code&#62;"],
])("menu=%s", async (menu, expected) => {
  const { text } = await site(`menu=${menu}`).get("/history");
  const links = [
    ...text.match(/<nav.*?<\/nav>/s)[0].matchAll(/<a href="[^"]+"( aria-current="page")?>(.*?)<\/a>/g),
  ];
  expect(links.map(([, isCurrent, label]) => label + (isCurrent ? "*" : "")).join(" ")).toBe(expected);
});

test.each([
  ["From *my* <shed>", "<h1>From <em>my</em> &#60;shed&#62;</h1>"],
  ["None", '<h1 class="unseen">chipsite</h1>'],
])("home_headline=%s", async (headline, expected) => {
  expect((await site(`home_headline=${headline}`).get("/")).text).toContain(expected);
});

test.each([
  ["menu=About", "like: About /about"],
  ["menu=Run javascript:alert(1)", "like: About /about"],
  ["menu=A /a B /b", "like: About /about"],
  ["home_sections=map, wether", "some of: readings"],
  ['language=en"', "such as de"],
  ["share_image=logo.svg", "JPEG or PNG"],
])("%s is a mistake", (line, message) => {
  expect(JSON.stringify(parseConfig(Buffer.from(line)).problems)).toContain(message);
});

test.each([
  ["was edited", Buffer.from(PAGES["/www/index.html"]).toString().replace("Changelog", "News")],
  ["has slots out of order", "<!--slots 5 title 3 4 title 1 2-->\nabcde"],
  ["has a slot past its end", "<!--slots 5 title 3 9-->\nabcde"],
])("a page that %s is sent as it is", async (_fault, page) => {
  expect((await site(OWNER, { "/www/mine.html": page }).get("/mine")).text).toBe(page);
});

test("beside an owner's home page, the standard one names its own address", async () => {
  const { text } = await site(OWNER, { "/www/index.html": "Mine" }).get("/chip");
  expect(text).toContain('rel="canonical" href="https://zoe.example/chip"');
});

test.each([
  ["/chip", "", { "/www/index.html": "Mine" }],
  ["/chip", "menu=About /about", { ...PAGES, "/www/index.tpl.html": "Mine" }],
  ["/", "menu=Now /", { "/www/index.html": "Mine" }],
  ["/", "", PAGES],
  ["/", "", { "/www/index.html": `${Buffer.from(PAGES["/www/index.html"])}An edit` }],
])("Now leads to %s with the settings %j (%#)", async (home, settings, files) => {
  expect((await site(settings, files).get("/history")).text).toContain(`<a href="${home}">Now</a>`);
});

test("a page's tag changes when the owner adds a home page, and /chip is then the current link", async () => {
  const { get, upload } = site();
  const headers = { "if-none-match": (await get("/chip")).headers.etag };
  upload("/www/index.html", "Mine");
  expect((await get("/chip", headers)).text).toContain('<a href="/chip" aria-current="page">Now</a>');
});
