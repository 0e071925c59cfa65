import { posix } from "node:path";
import { foldCase } from "../../device/common/card-paths.ts";
import { languageTag } from "../../device/common/config/look.ts";
import { siteUrl } from "../../device/common/config/site-url.ts";
import { detectEncoding } from "../../device/common/config/text-file.ts";
import { escapeMarkup } from "../../device/common/markup.ts";
import { siteMarkup } from "../../device/common/site-markup.ts";
import { textPage, textPageAssets } from "../../device/host/build/text-page.ts";
import { Failure, reasonOf } from "../core/errors.ts";
import { renderMarkdown } from "./markdown.ts";
import type { SiteDraft } from "./site-draft.ts";

const MARKDOWN_FILE = /^\/www(\/.+)\.md$/i;
const MAX_MARKDOWN_BYTES = 512 * 1024;

function decode(bytes: Uint8Array, name: string, { warn }: SiteDraft): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    warn(`${name} is not UTF-8, and was read as Windows-1252. Save it as UTF-8 if its letters look wrong.`);
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function addressOf(stem: string): string {
  return encodeURI(stem.replace(/\/index$/i, "/")).replaceAll("#", "%23");
}

function makePage(stem: string, source: string, draft: SiteDraft): Uint8Array {
  const { fields, heading, html } = renderMarkdown(source.replace(/\r\n?/g, "\n").replaceAll("\0", ""));
  const path = addressOf(stem);
  const title = escapeMarkup(fields.get("title") ?? heading ?? posix.basename(stem));
  const description = fields.get("description");
  const language = fields.get("language") ?? fields.get("lang");
  const image = fields.get("image");
  const script = html.includes("<chip-") ? '<script type="module" src="/chipsite.js"></script>' : "";
  const here = "http://site.invalid";
  return textPage(
    {
      ...textPageAssets(draft.standard),
      title: path === "/" ? undefined : title,
      path: path === "/404" ? undefined : escapeMarkup(path),
      description: description && escapeMarkup(description),
      language: language && languageTag(language),
      image: image && escapeMarkup(new URL(image, here + path).href.replace(here, "")),
      content: (/<h1[\s>]/.test(html) ? html : `<h1>${title}</h1>\n${html}`) + script,
    },
    siteMarkup(draft.config, siteUrl(draft.config)),
  );
}

/** Makes `about.html` of `about.md`, in the site's frame, unless the folder has a page at that address. */
export function addMarkdownPages(draft: SiteDraft): void {
  const { own, standard } = draft;
  const taken = new Set([...own.keys()].map(foldCase));
  for (const [path, bytes] of [...own]) {
    const stem = MARKDOWN_FILE.exec(path)?.[1];
    const rivals = [".html", ".html.gz", ".tpl.html", "/index.html"].map((ending) => `/www${stem}${ending}`);
    if (!stem || rivals.some((rival) => taken.has(foldCase(rival)))) continue;
    const name = path.slice(1);
    if (bytes.length > MAX_MARKDOWN_BYTES) {
      draft.warn(`${name} is over 512 KiB, so no page is made of it. Split it.`);
      continue;
    }
    try {
      own.set(`/www${stem}.html`, makePage(stem, decode(bytes, name, draft), draft));
    } catch (error) {
      throw new Failure(`${name} cannot become a page. Check its language and image: ${reasonOf(error)}.`);
    }
    // They go with the page, which then outlasts an update of the firmware.
    for (const url of Object.values(textPageAssets(standard))) {
      for (const asset of [`/www${url}`, `/www${url}.gz`]) {
        const content = standard.get(asset);
        if (content) own.set(asset, content);
      }
    }
  }
}
