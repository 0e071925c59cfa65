import type { Config } from "../../../common/config/keys.ts";
import { siteUrl } from "../../../common/config/site-url.ts";
import { cleanText } from "../../base/clean-text.ts";
import { escapeMarkup } from "../../net/http/responses.ts";

export const RSS_TYPE = "application/rss+xml; charset=utf-8";
export const ITEM_END = "</description></item>\n";
export const CHANNEL_END = "</channel></rss>\n";

export function channelStart(config: Config, name: string, pagePath: string, feedPath: string): string {
  const url = siteUrl(config);
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom"><channel>
<title>${escapeMarkup(cleanText(config.site_title))}: ${name}</title>
<link>${url}${pagePath}</link>
<description>${escapeMarkup(cleanText(config.site_description))}</description>
<atom:link href="${url}${feedPath}" rel="self" type="application/rss+xml"/>
`;
}

/** An item up to its description's text. It has no date if `unixMs` is NaN. */
export function itemStart(title: string, link: string, guid: string, unixMs: number): string {
  const date = Number.isNaN(unixMs) ? "" : `<pubDate>${new Date(unixMs).toUTCString()}</pubDate>`;
  const identity = `<link>${escapeMarkup(link)}</link><guid isPermaLink="false">${escapeMarkup(guid)}</guid>`;
  return `<item><title>${escapeMarkup(title)}</title>${identity}${date}<description>`;
}

/** Feed readers take a description as HTML, so text is escaped once for them and once for XML. */
export function descriptionText(text: string): string {
  return text
    .replaceAll("&", "&amp;amp;")
    .replaceAll("<", "&amp;lt;")
    .replaceAll(">", "&amp;gt;")
    .replaceAll("\n", "&lt;br&gt;");
}
