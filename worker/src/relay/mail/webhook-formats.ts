import type { SiteFacts } from "#shared/edge-services";
import { encodeUtf8 } from "#shared/text";
import { toBase64 } from "../../common/bytes.ts";
import { oneLine } from "../../common/one-line.ts";
import type { QueuedAlert } from "./alert.ts";

const MAX_TITLE_CHARACTERS = 200;
const DISCORD_MAX_LENGTH = 2000;
const DISCORD_SUPPRESS_EMBEDS = 4;
const SLACK_MAX_LENGTH = 3000;
/** ntfy turns a message of 4,096 bytes or more into an attachment. */
const NTFY_MAX_BYTES = 4000;

export interface WebhookPost {
  readonly url: URL;
  /** An object goes as JSON. */
  readonly body: object | string;
  readonly headers?: Record<string, string>;
}

type Format = (url: URL, title: string, text: string) => WebhookPost;

/** Escapes `text` and cuts it to `max` by `measure`, never inside a character or its escape. */
function fit(
  text: string,
  max: number,
  escaped: Readonly<Record<string, string>> = {},
  measure = (piece: string): number => piece.length,
): string {
  let room = max - measure("…");
  let fitted = "";
  for (const character of text) {
    const piece = escaped[character] ?? character;
    room -= measure(piece);
    if (room < 0) return `${fitted}…`;
    fitted += piece;
  }
  return fitted;
}

/** Only a code block shows links and Markdown as typed. Backticks are kept apart, so that none ends it. */
const discord: Format = (url, title, text) => {
  url.pathname = url.pathname.replace(/\/slack$/, "");
  // Otherwise it answers 204 even for a message that it drops.
  url.searchParams.set("wait", "true");
  const fenced = (inside: string): string => `\`\`\`\n${inside}\n\`\`\``;
  const content = fenced(
    fit(`${title}\n\n${text}`, DISCORD_MAX_LENGTH - fenced("").length, { "`": "`\u200b" }),
  );
  return { url, body: { content, allowed_mentions: { parse: [] }, flags: DISCORD_SUPPRESS_EMBEDS } };
};

/** `text` is the notification, and the blocks are the message. */
const slack: Format = (url, title, text) => {
  const inert = (words: string): string =>
    fit(words, SLACK_MAX_LENGTH, { "&": "&amp;", "<": "&lt;", ">": "&gt;" });
  const blocks = [title, text].map((words) => ({
    type: "section",
    text: { type: "plain_text", text: inert(words), emoji: false },
  }));
  return {
    url,
    body: { text: inert(title), mrkdwn: false, blocks, unfurl_links: false, unfurl_media: false },
  };
};

const ntfy: Format = (url, title, text) => ({
  url,
  body: fit(text, NTFY_MAX_BYTES, {}, (piece) => encodeUtf8(piece).length),
  // A header carries other scripts only in the encoding of RFC 2047.
  headers: {
    "content-type": "text/plain; charset=utf-8",
    title: `=?UTF-8?B?${toBase64(encodeUtf8(title))}?=`,
  },
});

function formatOf({ hostname, pathname, searchParams, hash }: URL): Format | undefined {
  if (/(^|\.)discord(app)?\.com$/.test(hostname)) return discord;
  // Slack's workflows, and ntfy's templates, pick their fields from any JSON.
  if (/^hooks\.slack(-gov)?\.com$/.test(hostname) && pathname.startsWith("/services/")) return slack;
  if (searchParams.has("template") || searchParams.has("tpl")) return undefined;
  return hostname.startsWith("ntfy.") || hash === "#ntfy" ? ntfy : undefined;
}

/** An alert as the service at `address` takes it. One that is not known gets chipsite's own JSON. */
export function webhookPost(address: string, alert: QueuedAlert, site: SiteFacts): WebhookPost {
  const { id, kind, subject, text, raisedAt } = alert;
  const url = new URL(address);
  const format = formatOf(url);
  url.hash = "";
  if (format)
    return format(url, oneLine(`[${site.title}] ${subject}`, MAX_TITLE_CHARACTERS), text || subject);
  const at = new Date(raisedAt).toISOString();
  return { url, body: { version: 1, id, kind, at, site: site.title, url: site.url, subject, text } };
}
