import { MAX_DEPTH } from "../../../common/card-paths.ts";
import { siteUrl } from "../../../common/config/site-url.ts";
import { escapeMarkup } from "../../../common/markup.ts";
import { STANDARD_HOME } from "../../../common/site-markup.ts";
import type { Core } from "../../base/core.ts";
import type { Directory, ReadableVolume } from "../../board.ts";
import { hasOwnHome } from "../files/policy.ts";
import { WWW_FOLDER } from "../files/www.ts";

const STANDARD_PAGES = Object.freeze(["/", "/history", "/guestbook", "/console"]);
const MAX_PAGES = 5000;
/** What is hidden or a generator's own, the error page, and the home page's plain twin. */
const UNLISTED = /\/[._ ]|\/404(\.html)?$|^\/lite\.tpl/i;
const PAGE_ENDING = /(\.tpl)?\.html$/i;
/** Each `stat` searches its folder, so what is plainly a file is spared one. */
const FILE_ENDING = /\.[a-z]\w{1,4}$/i;

/** The address of each page, and an empty string for any other name. It keeps a folder open for each level. */
function* listPages(volume: ReadableVolume): Generator<string, void> {
  if (!volume.stat(WWW_FOLDER)?.isDirectory) return;
  const levels: [path: string, directory: Directory][] = [["", volume.openDirectory(WWW_FOLDER)]];
  try {
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const name = level[1].next();
      const path = `${level[0]}/${name}`;
      const isListed = name !== undefined && !UNLISTED.test(path);
      if (name === undefined) levels.pop()?.[1].close();
      const mayBeFolder = isListed && !FILE_ENDING.test(path) && levels.length < MAX_DEPTH;
      if (mayBeFolder && volume.stat(WWW_FOLDER + path)?.isDirectory)
        levels.push([path, volume.openDirectory(WWW_FOLDER + path)]);
      const page = isListed && PAGE_ENDING.test(path) ? path.replace(PAGE_ENDING, "") : "";
      yield page.endsWith("/index") ? page.slice(0, -"index".length) : page;
    }
  } finally {
    for (const level of levels) level[1].close();
  }
}

/** `/sitemap.xml`: the standard pages, and the owner's. */
export function* sitemapPieces(core: Pick<Core, "board" | "config" | "storage">): Generator<string, void> {
  const { config, storage } = core;
  const url = siteUrl(config);
  const entry = (path: string): string =>
    `<url><loc>${url}${escapeMarkup(encodeURI(path).replaceAll("#", "%23"))}</loc></url>\n`;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n';
  yield STANDARD_PAGES.map(entry).join("");
  if (hasOwnHome(core)) yield entry(STANDARD_HOME);
  let left = MAX_PAGES;
  for (const page of storage.available ? listPages(storage.volume) : []) {
    const isNew = page !== "" && !STANDARD_PAGES.includes(page);
    yield isNew ? entry(page) : "";
    if (isNew && --left === 0) break;
  }
  yield "</urlset>\n";
}
