import { encodeUtf8 } from "#shared/text";
import { encodeBase64 } from "../../base/base64.ts";
import type { Crypto } from "../../board.ts";
import type { Response } from "../../net/http/message.ts";
import { escapeMarkup, HTML_TYPE, streamed } from "../../net/http/responses.ts";
import { STYLE } from "./style.ts";

const STYLE_PIECE_LENGTH = 512;

function* stylePieces(): Generator<string, void> {
  for (let at = 0; at < STYLE.length; at += STYLE_PIECE_LENGTH)
    yield STYLE.slice(at, at + STYLE_PIECE_LENGTH);
}

function* pagePieces(title: string, content: Iterable<string>): Generator<string, void> {
  yield `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title} · chipsite</title>`;
  yield '<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,"><style>';
  yield* stylePieces();
  yield `</style><header><p>chipsite</p></header><main><h1>${title}</h1>`;
  yield* content;
  yield "</main></html>";
}

function styleHash(crypto: Crypto): string {
  const hash = crypto.createHash("sha256");
  for (const piece of stylePieces()) hash.update(encodeUtf8(piece));
  return encodeBase64(hash.digest());
}

/** A page compiled into the firmware: one request, no card and no script. `title` and `content` are markup. */
export function plainPage(crypto: Crypto, title: string, content: Iterable<string>, status = 200): Response {
  const response = streamed(HTML_TYPE, pagePieces(title, content));
  response.status = status;
  response.headers["content-security-policy"] =
    `default-src 'none'; style-src 'sha256-${styleHash(crypto)}'; img-src data:; base-uri 'none'; ` +
    "form-action 'self'; frame-ancestors 'none'";
  return response;
}

/** Markup for what went wrong, from plain text. */
export function problemNote(problem: string): string {
  return `<p class="note" role="alert">${escapeMarkup(problem)}</p>`;
}
