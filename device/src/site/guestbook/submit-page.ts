import { slices } from "#shared/text";
import { escapeMarkup } from "../../net/http/responses.ts";
import { type Draft, MAX_MESSAGE_CHARACTERS, MAX_NAME_CHARACTERS } from "./entry.ts";

/** A refused field may be kilobytes long, and five times that once it is escaped. */
function* escaped(typed: string): Generator<string, void> {
  for (const slice of slices(typed)) yield escapeMarkup(slice);
}

/** What a browser without JavaScript shows after a post. With `retry`, the form comes back filled in. */
export function* outcomePage(
  siteTitle: string,
  themeLink: string,
  sentence: string,
  retry?: Draft,
): Generator<string, void> {
  const heading = retry ? "Your message was not posted" : "Message received";
  yield `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="color-scheme" content="light dark"><link rel="stylesheet" href="/plain.css">${themeLink}\n`;
  yield `<title>${heading} · ${escapeMarkup(siteTitle)}</title>
<main><h1>${heading}</h1>
<p role="${retry ? "alert" : "status"}">${escapeMarkup(sentence)}</p>\n`;
  if (retry) {
    yield '<form method="post" action="/guestbook/submit">\n<input type="hidden" name="reply_to" value="';
    yield* escaped(retry.reply_to);
    yield `">
<p><label for="name">Name</label>
<input id="name" name="name" dir="auto" required maxlength="${2 * MAX_NAME_CHARACTERS}" value="`;
    yield* escaped(retry.name);
    yield `"></p>
<p><label for="message">Message</label>
<textarea id="message" name="message" dir="auto" rows="5" cols="34" required maxlength="${2 * MAX_MESSAGE_CHARACTERS}">`;
    yield* escaped(retry.message);
    yield "</textarea></p>\n<p><button>Try again</button></p></form>\n";
  }
  yield '<p><a href="/guestbook">Back to the guestbook</a></p></main></html>\n';
}
