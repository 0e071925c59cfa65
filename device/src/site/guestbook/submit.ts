import { encodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import { cleanText } from "../../base/clean-text.ts";
import { decodeText, parameter, readBytes } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { HTML_TYPE, streamed, text } from "../../net/http/responses.ts";
import { explainError } from "../../net/http/router.ts";
import { themeLink } from "../look/look.ts";
import { APPROVED, type Draft, draftProblem } from "./entry.ts";
import type { Guestbook } from "./guestbook.ts";
import { TryLater } from "./posting.ts";
import { outcomePage } from "./submit-page.ts";

/** All that the forms' `maxlength` lets a browser send, at nine bytes a UTF-16 unit, so its text can come back. */
const MAX_FORM_BYTES = 4352;
/** More than a form lets through. A longer field is neither cleaned nor sent back, as each would copy it. */
const MAX_FIELD_BYTES = 1300;
const THANKS = "Thank you! Your message will appear once it is approved.";
const THERE_ALREADY = "Thank you! Your message is in the guestbook already.";
const NOT_STORED = "The chip could not store your message on its card. Please try again later.";

function field(form: string, name: string): string {
  const typed = parameter(form, name) ?? "";
  if (encodeUtf8(typed).length > MAX_FIELD_BYTES) throw new HttpError(400, `The ${name} is far too long.`);
  return cleanText(typed);
}

function parseDraft(form: string): Draft | undefined {
  if (parameter(form, "website")) return undefined;
  return {
    name: field(form, "name"),
    message: field(form, "message"),
    reply_to: field(form, "reply_to").toLowerCase(),
  };
}

async function readDraft(request: Request): Promise<Draft | undefined> {
  if (/^(multipart\/|application\/json)/i.test(request.header("content-type") ?? "")) {
    throw new HttpError(415, "Send the post as application/x-www-form-urlencoded.");
  }
  // Decoded and parsed in one step, so that posts which arrive together are not all held as text at once.
  return parseDraft(decodeText(await readBytes(request, MAX_FORM_BYTES)));
}

/** `POST /guestbook/submit`. A draft that fell into the honeypot is thanked like any other. */
export async function submit(book: Guestbook, request: Request): Promise<Response> {
  let draft: Draft | undefined;
  let failure: unknown;
  let status = 200;
  let sentence = THANKS;
  try {
    draft = await readDraft(request);
    const problem = draft && draftProblem(draft);
    if (problem) throw new HttpError(400, problem);
    if (draft && (await book.post(draft, request)) === APPROVED) sentence = THERE_ALREADY;
  } catch (error) {
    failure = error;
    [status, sentence] = explainError(error, book.core.log);
    // What cures the card is the owner's business.
    if (status >= 500) sentence = NOT_STORED;
  }
  let response = text(status, sentence);
  if (request.header("accept")?.includes("text/html")) {
    const retry = failure ? (draft ?? { name: "", message: "", reply_to: "" }) : undefined;
    response = streamed(
      HTML_TYPE,
      outcomePage(book.core.config.site_title, themeLink(book.core), sentence, retry),
    );
    response.status = status;
  }
  // The edge adds this by itself. On the LAN, a sandboxed page could post without it, but not read the answer.
  response.headers["access-control-allow-origin"] = "*";
  if (failure instanceof TryLater) response.headers["retry-after"] = String(failure.retryAfterSeconds);
  return response;
}
