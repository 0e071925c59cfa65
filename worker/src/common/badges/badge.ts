import { makeBadge } from "badge-maker";
import { OMITTED_HEADER, SERVED_BY_HEADER } from "../internal-headers.ts";
import { renderCard } from "./card.ts";
import { badgeText, omittedThing } from "./metrics.ts";
import type { BadgeQuery } from "./query.ts";
import { type SiteStatus, STATE_COLORS } from "./status.ts";

const LABEL_COLOR = "#24292f";

/** For what the edge itself tells the world about the site, and any other site may read. */
export const PUBLIC_STATUS_HEADERS = {
  "cache-control": "public, max-age=60",
  "access-control-allow-origin": "*",
  [SERVED_BY_HEADER]: "edge",
};

const SVG_HEADERS = {
  ...PUBLIC_STATUS_HEADERS,
  "content-type": "image/svg+xml; charset=utf-8",
  // The card and the social style bring a style sheet.
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'",
};

export function badgeResponse(query: BadgeQuery, status: SiteStatus): Response {
  if (query.path === "/status-wide.svg")
    return new Response(renderCard(query, status), { headers: SVG_HEADERS });
  const color = STATE_COLORS[status.state];
  const { label, message } = badgeText(query, status);
  // A label colour would paint a box even for an empty label.
  const format = { label, message, color, style: query.style, ...(label && { labelColor: LABEL_COLOR }) };
  const response =
    query.path === "/status.json"
      ? Response.json({ schemaVersion: 1, ...format }, { headers: PUBLIC_STATUS_HEADERS })
      : new Response(makeBadge(format), { headers: SVG_HEADERS });
  const omitted = omittedThing(query, status);
  if (omitted) response.headers.set(OMITTED_HEADER, omitted);
  return response;
}
