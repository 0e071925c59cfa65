import type { Config } from "./config/keys.ts";
import { menuLinks } from "./config/look.ts";
import { escapeMarkup } from "./markup.ts";

/** The standard pages, as `menu` would have them. */
export const STANDARD_MENU = "Now /, History /history, Guestbook /guestbook, Console /console";
/** The share picture, unless `share_image` names another. A JPEG on the card comes first. */
export const SHARE_PATH = "/share.png";
export const SHARE_JPEG_PATH = "/share.jpg";
/** The standard home page is here too, for a site whose `/` is the owner's. */
export const STANDARD_HOME = "/chip";
export const THEME_PATH = "/theme.css";
export const THEME_LINK = `<link rel="stylesheet" href="${THEME_PATH}">`;

/** A menu that has the home page is the whole menu. Any other is added to the standard one, whose home is at `home`. */
export function menuMarkup(menu: string, home = "/"): string {
  const own = menuLinks(menu);
  const links = own.some((link) => link[1] === "/")
    ? own
    : [...menuLinks(STANDARD_MENU.replace("/", home)), ...own];
  return links.map((link) => `<a href="${escapeMarkup(link[1])}">${escapeMarkup(link[0])}</a>`).join("");
}

function headlineMarkup({ home_headline: headline, site_title: title }: Config): string {
  if (headline.toLowerCase() === "none") return `<h1 class="unseen">${escapeMarkup(title)}</h1>`;
  return `<h1>${escapeMarkup(headline).replace(/\*([^*]{1,600})\*/g, "<em>$1</em>")}</h1>`;
}

const VALUES = Object.freeze<Record<string, (config: Config, url: string) => string>>({
  title: (config) => escapeMarkup(config.site_title),
  description: (config) => escapeMarkup(config.site_description),
  language: (config) => config.language,
  url: (_config, url) => url,
  image: ({ share_image: image }, url) => escapeMarkup(image.startsWith("/") ? url + image : image),
  menu: (config) => menuMarkup(config.menu),
  headline: headlineMarkup,
  sections: (config) => escapeMarkup(config.home_sections),
});

export type SiteMarkup = Readonly<Record<string, string | undefined>>;

/** What the settings put in a page's slot, or in a template's `%site.NAME%`. `url` is the site's address. */
export function siteValue(config: Config, url: string, name: string): string | undefined {
  return Object.hasOwn(VALUES, name) ? VALUES[name]?.(config, url) : undefined;
}

export function siteMarkup(config: Config, url: string): SiteMarkup {
  return Object.fromEntries(Object.keys(VALUES).map((name) => [name, siteValue(config, url, name)]));
}

/** Marks the link to the page at `path`. */
export function withCurrentLink(menu: string, path: string): string {
  return menu.replace(`href="${path}"`, '$& aria-current="page"');
}
