import { type PagePart, writeSlots } from "../../common/page-slots.ts";
import { type SiteMarkup, withCurrentLink } from "../../common/site-markup.ts";

/** No page holds this character, so it can set a slot's name apart. */
const MARK = "\0";

/** All of it is markup. */
export interface PageParts {
  /** Without one, the page is called what the site is. */
  readonly title?: string | undefined;
  /** Without one, search engines are asked to leave the page out. */
  readonly path?: string | undefined;
  /** These three take the place of the site's. An image's address may be a path. */
  readonly description?: string | undefined;
  readonly image?: string | undefined;
  readonly language?: string | undefined;
  readonly content: string;
  readonly stylesheetUrl: string;
  readonly scriptUrl: string;
  readonly iconUrl: string;
}

function slot(name: string): string {
  return MARK + name + MARK;
}

/** For our own sources: drops the indentation, and makes each `%site.NAME%` a slot. */
export function compile(source: string): string {
  return source.replace(/\r?\n\s*/g, "\n").replace(/%site\.(\w+)%/g, (_all, name: string) => slot(name));
}

function shareTags({ title, path, description, image }: PageParts): string {
  if (path === undefined) return '<meta name="robots" content="noindex">';
  // Beside an owner's home page, the standard one has another address.
  const address = slot("url") + (path === "/" ? slot("home") : path);
  const picture = image?.startsWith("/") ? slot("url") + image : (image ?? slot("image"));
  return [
    `<meta name="description" property="og:description" content="${description ?? slot("description")}">`,
    `<link rel="canonical" href="${address}">`,
    `<meta property="og:url" content="${address}">`,
    `<meta property="og:title" content="${title ?? slot("title")}">`,
    ...(title ? [`<meta property="og:site_name" content="${slot("title")}">`] : []),
    '<meta property="og:type" content="website">',
    `<meta property="og:image" content="${picture}">`,
    '<meta name="twitter:card" content="summary_large_image">',
  ].join("\n");
}

/** Fills the `<!-- slot: NAME -->` comments of the frame. The chip's slots hold `site` until it fills them. */
export function layOut(frame: string, page: PageParts, site: SiteMarkup): Uint8Array {
  const fillings: Readonly<Record<string, string>> = {
    title: `<title>${page.title ? `${page.title} · ` : ""}${slot("title")}</title>\n${shareTags(page)}`,
    icon: `<link id="icon" rel="icon" href="${page.iconUrl}" type="image/svg+xml">`,
    assets: `<link rel="stylesheet" href="${page.stylesheetUrl}">${slot("theme")}\n<script type="module" src="${page.scriptUrl}"></script>`,
    content: page.content,
  };
  const html = compile(frame)
    .replace(slot("language"), (own) => page.language ?? own)
    .replace(/<!-- slot: (\w+) -->/g, (_comment, name: string) => {
      const filling = fillings[name];
      if (filling === undefined) throw new Error(`The frame has a slot, "${name}", that nothing fills.`);
      return filling;
    });
  const texts: SiteMarkup = {
    theme: "",
    home: "/",
    ...site,
    menu: withCurrentLink(site.menu ?? "", page.path ?? ""),
  };
  const parts = html.split(MARK).map((piece, index): PagePart => {
    if (index % 2 === 0) return piece;
    const text = texts[piece];
    if (text === undefined) throw new Error(`The site has no "${piece}".`);
    return { slot: piece, text };
  });
  return writeSlots(parts);
}
