import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { SiteMarkup } from "../../common/site-markup.ts";
import { layOut, type PageParts } from "../../site/build/layout.ts";
import type { CardFiles } from "../card/site-plan.ts";
import { PROJECT_ROOT } from "./cache.ts";

type Assets = Pick<PageParts, "stylesheetUrl" | "scriptUrl" | "iconUrl">;

/** The hashed files of the simplest standard page, which a page of text shares. */
export function textPageAssets(standard: CardFiles): Assets {
  const urlOf = (name: string, ending: string): string => {
    const path = [...standard.keys()].find(
      (each) => each.startsWith(`/www/assets/${name}-`) && each.endsWith(ending),
    );
    if (!path) throw new Error(`The standard site has no ${name}${ending}.`);
    return path.slice("/www".length);
  };
  return {
    stylesheetUrl: urlOf("simple", ".css"),
    scriptUrl: urlOf("not-found", ".js"),
    iconUrl: urlOf("favicon", ".svg"),
  };
}

/** A page of the owner's text, in the frame of the standard pages. */
export function textPage(page: PageParts, site: SiteMarkup): Uint8Array {
  const frame = readFileSync(join(PROJECT_ROOT, "device/site/common/frame.html"), "utf8")
    // Or the chip would take `index.md` for its own home page, and give it the strict policy.
    .replace('content="chipsite"', 'content="chipsite, from Markdown"');
  return layOut(frame, { ...page, content: `<article class="prose">\n${page.content}</article>` }, site);
}
