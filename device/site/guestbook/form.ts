import { explain, Refusal, send } from "../common/api.ts";
import { byId, setText } from "../common/dom.ts";
import { count } from "../common/format.ts";
import type { Entry } from "./entries.ts";

type Field = HTMLInputElement | HTMLTextAreaElement;

const DRAFT_KEY = "guestbook-draft";

/** Counts code points, as the chip does. */
function showRoom(field: Field, room: HTMLElement): void {
  const limit = Number(field.dataset.limit);
  const left = limit - [...field.value.trim()].length;
  const excess = left < 0 ? `${count(-left, "character")} too many` : "";
  setText(room, excess || (left === limit ? `up to ${limit} characters` : `${left} left`));
  room.classList.toggle("problem", left < 0);
  field.setCustomValidity(excess);
}

/** The chip and the edge explain themselves in a sentence of plain text. Anything else is not for showing. */
async function sentenceOf(response: Response): Promise<string> {
  const isPlain = response.headers.get("content-type")?.startsWith("text/plain");
  return isPlain ? response.text() : explain(new Refusal(response.status));
}

/** Posts without leaving the page. The text stays, even over a reload, until the chip has taken it. */
export class SigningForm {
  readonly #form: HTMLFormElement;
  readonly #message: Field;
  readonly #fields: readonly Field[];
  #parent: Pick<Entry, "id" | "name"> | undefined;
  #isSending = false;

  constructor(root: ParentNode = document) {
    this.#form = byId("sign", root);
    this.#message = byId("message", root);
    this.#fields = [byId<Field>("name", root), this.#message];
    // It is there for browsers without scripts. It counts an emoji as two, and cuts pasted text.
    for (const field of this.#fields) field.removeAttribute("maxlength");
    this.#restoreDraft();
    this.#form.addEventListener("input", () => this.#update());
    // By the second click of two the form may be empty again, and would complain of that.
    byId("send", this.#form).addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.#isSending) void this.#submit();
    });
    byId("cancel-reply", this.#form).addEventListener("click", () => this.replyTo(undefined));
  }

  replyTo(entry: Entry | undefined): void {
    this.#parent = entry && { id: entry.id, name: entry.name };
    this.#update();
    this.#message.focus();
  }

  #restoreDraft(): void {
    try {
      const draft = JSON.parse(sessionStorage.getItem(DRAFT_KEY) ?? "{}");
      for (const field of this.#fields) field.value ||= draft[field.name] ?? "";
      this.#parent = draft.parent;
    } catch {
      // With storage blocked there is no draft.
    }
    this.#update();
  }

  #update(): void {
    for (const field of this.#fields) showRoom(field, byId(`${field.id}-room`, this.#form));
    byId<Field>("reply-to", this.#form).value = this.#parent?.id ?? "";
    byId("replying", this.#form).hidden = !this.#parent;
    setText(byId("replying-name", this.#form), this.#parent?.name ?? "");
    const texts = Object.fromEntries(this.#fields.map(({ name, value }) => [name, value]));
    try {
      sessionStorage.setItem(DRAFT_KEY, JSON.stringify({ ...texts, parent: this.#parent }));
    } catch {
      // With storage blocked, the text lasts as long as the page.
    }
  }

  #report(state: "sending" | "accepted" | "problem", sentence: string): void {
    this.#isSending = state === "sending";
    byId("send", this.#form).setAttribute("aria-disabled", String(this.#isSending));
    Object.assign(byId("outcome", this.#form), { className: state, textContent: sentence }).scrollIntoView({
      block: "nearest",
    });
  }

  async #submit(): Promise<void> {
    const body = new URLSearchParams(
      [...new FormData(this.#form)].map(([name, value]) => [name, String(value)]),
    );
    this.#report("sending", "Sending it to the chip…");
    try {
      const response = await send(this.#form.action, { method: "POST", body });
      const sentence = await sentenceOf(response);
      if (!response.ok) return this.#report("problem", `${sentence} Your text is still here.`);
      this.#report("accepted", sentence);
      this.#message.value = "";
      this.#parent = undefined;
      this.#update();
    } catch (error) {
      this.#report("problem", `${explain(error)} Your text is still here.`);
    }
  }
}
