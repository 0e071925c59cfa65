import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { DEFAULT_CONFIG } from "../../common/config/keys.ts";
import { siteMarkup } from "../../common/site-markup.ts";
import { buildLite } from "./build-lite.ts";
import { buildPanel } from "./build-panel.ts";
import { Bundler, SITE_DIRECTORY } from "./bundle.ts";
import { gzip } from "./gzip.ts";
import { compile, layOut } from "./layout.ts";
import { PAGES, type Page } from "./pages.ts";
import { worldDots } from "./world-dots.ts";

type SiteFile = readonly [url: string, content: string | Uint8Array];

function readSource(path: string): string {
  const source = readFileSync(join(SITE_DIRECTORY, path), "utf8");
  return source.replace(/<!-- include: (\S+) -->/g, (_comment, included: string) => readSource(included));
}

async function buildPage(page: Page, bundler: Bundler): Promise<SiteFile> {
  const source = `${page.name}/${page.name}`;
  const [frame, content, stylesheetUrl, scriptUrl, iconUrl] = await Promise.all([
    readSource("common/frame.html"),
    readSource(`${source}.html`),
    bundler.add(page.stylesheet ?? `${source}.css`),
    bundler.add(`${source}.ts`),
    bundler.add("static/favicon.svg"),
  ]);
  const parts = { ...page, content: compile(content), stylesheetUrl, scriptUrl, iconUrl };
  return [`/${page.file}`, layOut(frame, parts, siteMarkup(DEFAULT_CONFIG, ""))];
}

/** The firmware's own pages link this stylesheet, so its name cannot carry a hash. */
async function buildPlainStylesheet(): Promise<SiteFile[]> {
  const bundler = new Bundler();
  const hashedUrl = await bundler.add("styles/plain.css");
  return [...bundler.files].map(([url, bytes]) => [url === hashedUrl ? "/plain.css" : url, bytes]);
}

/**
 * Owners' pages name this script, so it only loads the hashed one, which browsers and the edge may keep. It works
 * as a module or not, and twice. A sandboxed page's script has no address of its own to resolve a path against.
 */
async function buildElementsLoader(bundler: Bundler): Promise<SiteFile> {
  return ["/chipsite.js", `import(location.origin+"${await bundler.add("elements/elements.ts")}");\n`];
}

/**
 * Builds the site as card paths such as `/www/index.html`, all but the pages with a `.gz`, and the panel under `/admin`.
 * Same sources, same bytes.
 */
export async function buildSite(): Promise<Map<string, Uint8Array>> {
  const constants = { WORLD_DOTS: worldDots() };
  const bundler = new Bundler(constants);
  const pages = await Promise.all(PAGES.map((page) => buildPage(page, bundler)));
  const files: SiteFile[] = [
    ...pages,
    await buildLite(bundler),
    await buildElementsLoader(bundler),
    ...bundler.files,
    ...(await buildPlainStylesheet()),
    ["/favicon.svg", readSource("static/favicon.svg")],
    ["/favicon.ico", await readFile(join(SITE_DIRECTORY, "static/favicon.ico"))],
    ["/share.png", await readFile(join(SITE_DIRECTORY, "static/share.png"))],
  ];

  const site = new Map<string, Uint8Array>();
  for (const [url, content] of files.sort(([one], [other]) => (one < other ? -1 : 1))) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    site.set(`/www${url}`, bytes);
    // The chip cannot fill in what is gzipped.
    if (!/\.(html|png)$/.test(url)) site.set(`/www${url}.gz`, await gzip(bytes));
  }
  // With the same constants, a module that the panel shares with the pages is the same file, and is kept once.
  const panel = (await buildPanel(new Bundler(constants))).filter(
    ([path]) => !site.has(path.replace("/admin/assets/", "/www/assets/")),
  );
  return new Map([...site, ...panel]);
}
