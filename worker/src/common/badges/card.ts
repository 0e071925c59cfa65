import { html } from "hono/html";
import { CARD_METRICS } from "#shared/helloesp-names";
import { oneLine } from "../one-line.ts";
import { metricText } from "./metrics.ts";
import type { BadgeQuery } from "./query.ts";
import { type SiteStatus, STATE_COLORS } from "./status.ts";

const COLUMNS = 3;
const COLUMN_WIDTH = 104;
const MAX_TITLE_CHARACTERS = 26;

const AWAY_LINES: Readonly<Partial<Record<SiteStatus["state"], string>>> = {
  offline: "The chip is away",
  maintenance: "Back shortly",
  unknown: "No word from the relay",
};

function footer(texts: readonly string[], countries: number | null): string {
  const reach = countries ? [`${countries} ${countries === 1 ? "country" : "countries"}`] : [];
  return [...texts, ...reach].join(" · ");
}

/** The wide card: 340 by 78, in the viewer's colour scheme. */
export function renderCard({ label, unit }: BadgeQuery, status: SiteStatus): string {
  const { state } = status;
  const title = label ?? status.title;
  const awayLine = AWAY_LINES[state];
  const texts = (...metrics: string[]) => metrics.flatMap((metric) => metricText(metric, status, unit) ?? []);
  const readings = texts(...CARD_METRICS).slice(0, COLUMNS);
  const lastLine = footer(texts(awayLine ? "availability" : "uptime", "visits"), status.countries);
  const summary = `${title}: ${[state, ...(awayLine ? [] : readings), lastLine].filter(Boolean).join(", ")}`;
  const pillWidth = 16 + 6.5 * state.length;
  const columns = (awayLine ? [awayLine] : readings).map((reading, index) => {
    // Words after the number are set small.
    const [, figure = reading, suffix = ""] = /^(-?\d\S*)( .*)$/.exec(reading) ?? [];
    return html`<text x="${14 + index * COLUMN_WIDTH}" y="47" font-size="18" font-weight="600">${figure}<tspan class="soft" font-size="11" font-weight="400">${suffix}</tspan></text>`;
  });
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="340" height="78" viewBox="0 0 340 78" role="img" aria-label="${summary}" font-family="system-ui,-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif" fill="#18241f">
<title>${summary}</title>
<style>.soft{fill:#59635c}@media(prefers-color-scheme:dark){svg{fill:#ece8db}.soft{fill:#98a69d}.card{fill:#151f1b;stroke:#33433c}}</style>
<rect class="card" x=".5" y=".5" width="339" height="77" rx="8" fill="#fffdf7" stroke="#cfc8b4"/>
<clipPath id="title"><rect width="${322 - pillWidth}" height="30"/></clipPath>
<text x="14" y="22" font-size="12" font-weight="600" clip-path="url(#title)">${oneLine(title, MAX_TITLE_CHARACTERS)}</text>
<rect x="${330 - pillWidth}" y="9" width="${pillWidth}" height="18" rx="9" fill="${STATE_COLORS[state]}"/>
<text x="${330 - pillWidth / 2}" y="22" font-size="11" text-anchor="middle" fill="#fff">${state}</text>
${columns}
<text class="soft" x="14" y="67" font-size="11">${lastLine}</text>
</svg>`.toString();
}
