import type { Config } from "../../../common/config/keys.ts";
import { siteUrl } from "../../../common/config/site-url.ts";
import { HttpError } from "../../../common/errors.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import { DAY_MS } from "../../base/time/calendar.ts";

/** RFC 9116 asks for less than a year. */
const SECURITY_TXT_LIFE_MS = 180 * DAY_MS;

/** Crawlers are kept from what costs the chip most: logs, searches and the endless stream. */
export function robotsTxt(config: Config): string {
  return `User-agent: *
Disallow: /_stream
Disallow: /logs
Disallow: /guestbook/entries?*q=

Sitemap: ${siteUrl(config)}/sitemap.xml
`;
}

/** The field is required and must be a URI. The guestbook will do, as posts are private until approved. */
function contactUri(config: Config): string {
  if (/^(https?:\/\/|mailto:|tel:)\S+$/i.test(config.contact)) return config.contact;
  const address = /[^\s<>()]+@[^\s<>()@]+\.[a-z]+/i.exec(config.contact)?.[0];
  return address && !address.startsWith("@") ? `mailto:${address}` : `${siteUrl(config)}/guestbook`;
}

export function securityTxt({ config, time }: Pick<Core, "config" | "time">): string {
  if (!time.isSet) throw new HttpError(503, "The chip does not know the date yet.");
  return `Contact: ${contactUri(config)}
Expires: ${new Date(time.unixMs() + SECURITY_TXT_LIFE_MS).toISOString().slice(0, 10)}T00:00:00Z
Canonical: ${siteUrl(config)}/.well-known/security.txt
`;
}

export function humansTxt({ config, board }: Pick<Core, "config" | "board">): string {
  const contact = config.contact && `Contact: ${config.contact}\n`;
  const location = config.location && `Location: ${config.location}\n`;
  return `/* SITE */
Name: ${config.site_title}
About: ${config.site_description}
${contact}${location}Hardware: ${board.system.model}
Software: chipsite ${FIRMWARE_VERSION}
`;
}
