import { HttpError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { escapeMarkup } from "../../net/http/responses.ts";
import { plainPage, problemNote } from "../plain-page/plain-page.ts";

export const RESCUE_PATH = "/admin/rescue";
const BACK = `<p><a href="${RESCUE_PATH}">Back to the rescue page</a></p>`;

/** Whether a browser sent a form, as opposed to a script. */
export function wantsPage(request: Request): boolean {
  return request.header("accept")?.includes("text/html") ?? false;
}

/** `message` is plain text. */
export function donePage({ board }: Pick<Core, "board">, title: string, message: string): Response {
  return plainPage(board.crypto, title, [`<p>${escapeMarkup(message).replaceAll("\n", "<br>")}</p>`, BACK]);
}

/** Shows a refusal as a page to a browser. Anything else is thrown on to the router. */
export function refusalPage({ board }: Pick<Core, "board">, request: Request, error: unknown): Response {
  if (!(error instanceof HttpError) || !wantsPage(request)) throw error;
  return plainPage(board.crypto, "That did not work", [problemNote(error.message), BACK], error.status);
}
