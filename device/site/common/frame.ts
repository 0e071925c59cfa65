import type { Enclosure } from "#shared/bundles";
import { getJson, getText } from "./api.ts";
import { byId, setText } from "./dom.ts";
import { formatSpan } from "./format.ts";
import { type Connection, type Live, sharedLive } from "./live.ts";

interface SiteInfo {
  readonly title: string;
  readonly description: string | null;
  readonly contact: string | null;
  readonly location: string | null;
}

const ICON_PATH = "/favicon.svg";
const SITE_INFO_PATH = "/site.json";

const CONNECTION_WORDS: Readonly<Record<Connection, readonly [label: string, reason?: string]>> = {
  connecting: ["Connecting"],
  live: ["Live"],
  polling: ["Online"],
  maintenance: ["Maintenance", "The site is closed for maintenance."],
  away: ["Offline", "The chip is away."],
  unreachable: ["Offline", "The site cannot be reached."],
};

function describeAge({ isDown, ageMs, connection }: Live): string {
  if (!isDown) return "";
  if (ageMs === undefined || connection === "maintenance") return "This page will carry on when it is back.";
  return `The latest data is ${formatSpan(ageMs / 1000)} old.`;
}

function showConnection(live: Live): void {
  const [label, reason = ""] = CONNECTION_WORDS[live.connection];
  document.documentElement.dataset.connection = live.connection;
  setText(byId("connection"), label);
  setText(byId("away-reason"), reason);
  setText(byId("away-age"), describeAge(live));
}

function contactUrl(contact: string): string | undefined {
  if (/^(https?:\/\/|mailto:|tel:)/i.test(contact)) return contact;
  return contact.includes("@") ? `mailto:${contact}` : undefined;
}

function showSiteInfo({ title, description, contact, location }: SiteInfo): void {
  const brand = byId("site-title");
  document.title = document.title.replace(brand.textContent ?? "", () => title);
  setText(brand, title);
  for (const place of document.querySelectorAll("[data-site-description]")) {
    if (description) setText(place, description);
  }
  setText(byId("site-location"), location ? ` · ${location}` : "");
  const url = contactUrl(contact ?? "");
  Object.assign(byId("site-contact"), url ? { href: url, hidden: false } : { hidden: true });
}

/** The page names the standard icon, which is a static asset. The card's own takes its place unless they are alike. */
async function showOwnIcon(live: Live): Promise<void> {
  const link = byId<HTMLLinkElement>("icon");
  const own = await live.enclosed.take(ICON_PATH);
  if (own === undefined || own !== (await getText(link.href).catch(() => ""))) link.href = ICON_PATH;
}

/** Brings the masthead, the footer and the away notice to life. Every page starts with this. */
export function startFrame(...enclosures: Enclosure[]): Live {
  const live = sharedLive(["frame", ...enclosures]);
  live.on("connection", () => showConnection(live));
  setInterval(() => showConnection(live), 1000);
  const loadSiteInfo = (): Promise<void> => {
    // A hidden tab has no stream, but it does show its title.
    const info = document.hidden
      ? getJson<SiteInfo>(SITE_INFO_PATH)
      : live.enclosed.json<SiteInfo>(SITE_INFO_PATH);
    return info.then(showSiteInfo, () => undefined);
  };
  // Settings change at a restart.
  live.on("back", loadSiteInfo);
  void loadSiteInfo();
  void showOwnIcon(live);
  return live;
}
