import { html, raw } from "hono/html";
import { encodeUtf8 } from "#shared/text";
import type { Notice } from "./notice.ts";

const STYLE = `
:root{color-scheme:light dark;--page:#f7f6f2;--ink:#1b1d21;--soft:#575c66;--body:#fff;--tone:#9c5500}
.away{--tone:#c4312b}
@media(prefers-color-scheme:dark){
:root{--page:#121418;--ink:#eceef1;--soft:#a2a8b3;--body:#1d2026;--tone:#f2ad3c}
.away{--tone:#ff746c}}
body{margin:0;min-height:100vh;display:grid;place-items:center;background:var(--page);color:var(--ink);
font:1.0625rem/1.55 system-ui,sans-serif}
main{max-width:27rem;padding:2rem 1.5rem 4rem;text-align:center}
svg{width:7rem;height:7rem;fill:none;stroke:var(--soft);stroke-width:2;stroke-linecap:round}
rect{fill:var(--body)}
circle{fill:var(--tone);stroke:none}
.halo{transform-origin:center;opacity:.2;animation:pulse 2s ease-out infinite}
@keyframes pulse{from{transform:scale(.35);opacity:.7}to{transform:scale(1.15);opacity:0}}
@media(prefers-reduced-motion:reduce){.halo{animation:none}}
h1{margin:1rem 0 .5rem;font-size:1.75rem;line-height:1.2;letter-spacing:-.015em}
p{margin:0;color:var(--soft);overflow-wrap:anywhere;text-wrap:balance}
blockquote{margin:1.25rem 0;padding:.75rem 1rem;border-radius:.5rem;background:var(--body);overflow-wrap:anywhere}
.advice{margin-top:1.25rem;color:var(--ink);font-weight:600}
small{display:block;margin-top:2rem;color:var(--soft);font:.8125rem/1.5 ui-monospace,monospace}
b{color:var(--tone)}`;

// Polls are jittered and slow down, as each one counts toward the Worker's daily requests.
const SCRIPT = `
let delay = 2000;
const later = (ms) => setTimeout(check, ms + Math.random() * 1000);
async function check() {
  const reply = document.hidden ? null : await fetch("/ping", { cache: "no-store" }).catch(() => null);
  if (reply?.ok) return location.reload();
  if (!document.hidden) delay = Math.min(delay * 1.1, 30000);
  later(delay);
}
later(Number(document.body.dataset.holdMs) || delay);`;

const PINS =
  "M22 12V5M32 12V5M42 12V5M22 52v7M32 52v7M42 52v7M12 22H5M12 32H5M12 42H5M52 22h7M52 32h7M52 42h7";

async function hashSource(source: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", encodeUtf8(source)));
  return `'sha256-${btoa(String.fromCharCode(...digest))}'`;
}

let policy: string | undefined;

/** The page is self-contained, since nothing else can be loaded; this allows exactly its style and script. */
export async function noticePolicy(): Promise<string> {
  policy ??=
    `default-src 'none'; style-src ${await hashSource(STYLE)}; script-src ${await hashSource(SCRIPT)}; ` +
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  return policy;
}

/** Without JavaScript the page cannot ask `/ping`, and simply tries again. */
const PLAIN_RELOAD_MS = 15_000;
const RELOADS = "This page will reload by itself.";
const GO_BACK = "Use your browser's Back button: what you typed will still be there, to send again.";

/** The page reloads by itself, unless it answers a form, which that would post again. */
export async function noticePage(notice: Notice, answersForm: boolean): Promise<string> {
  const { status, title, text, quote, tone, holdMs = 0 } = notice;
  const refreshSeconds = Math.ceil(Math.max(holdMs, PLAIN_RELOAD_MS) / 1000);
  const page = await html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${raw(STYLE)}</style>
${!answersForm && html`<noscript><meta http-equiv="refresh" content="${refreshSeconds}"></noscript>`}
<body class="${tone}" data-hold-ms="${holdMs}">
<main>
<svg viewBox="0 0 64 64" aria-hidden="true"><path d="${PINS}"/><rect x="12" y="12" width="40" height="40" rx="6"/>
<circle class="halo" cx="32" cy="32" r="13"/><circle cx="32" cy="32" r="5"/></svg>
<h1>${title}</h1>
${quote && html`<blockquote dir="auto">${quote}</blockquote>`}<p>${text}</p>
${answersForm && html`<p class="advice">${GO_BACK}</p>`}
<small><b>${status}</b>${!answersForm && ` · ${RELOADS}`}</small>
</main>
${!answersForm && html`<script>${raw(SCRIPT)}</script>`}
</body>
</html>`;
  return page.toString();
}
