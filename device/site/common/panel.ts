import { explain, isScriptMissing } from "./api.ts";
import { type Child, element, fill, quietButton } from "./dom.ts";
import type { Live } from "./live.ts";

const FIRST_RETRY_MS = 15_000;
const MAX_RETRY_MS = 600_000;

export function notice(...children: Child[]): HTMLElement {
  return element("p", { class: "notice" }, ...children);
}

type Content = Child | readonly Child[];

/**
 * A part of a page that is made from fetched data. It explains a failure and tries again, less and less often.
 * After an outage it is made afresh, since the edge may have answered from an old copy.
 */
export class Panel {
  readonly #container: HTMLElement;
  readonly #make: () => Promise<Content>;
  #attempt = 0;
  #hasContent = false;
  #lacksScript = false;
  #retryMs = FIRST_RETRY_MS;
  #retryAt = Number.POSITIVE_INFINITY;

  constructor(container: HTMLElement, live: Live, make: () => Promise<Content>) {
    this.#container = container;
    this.#make = make;
    live.on("back", () => this.refresh());
    // A card that is out, or a chip that is busy, is no outage and has no end that is announced.
    live.on("stats", () => {
      if (!live.isDown && !this.#lacksScript && Date.now() >= this.#retryAt) this.#recover();
    });
  }

  /** When loads overlap, only the latest is shown. Resolves to whether this one was. */
  async load(keepsContent = false): Promise<boolean> {
    const attempt = ++this.#attempt;
    this.#retryAt = Number.POSITIVE_INFINITY;
    this.#hasContent = keepsContent;
    this.#container.setAttribute("aria-busy", "true");
    const outcome = await this.#make().then(
      (content) => ({ content }),
      (error: unknown) => ({ error }),
    );
    if (attempt !== this.#attempt) return false;
    this.#container.removeAttribute("aria-busy");
    if ("error" in outcome) this.#fail(outcome.error);
    else {
      this.#hasContent = true;
      this.#lacksScript = false;
      this.#retryMs = FIRST_RETRY_MS;
      fill(this.#container, ...[outcome.content].flat());
    }
    return "content" in outcome;
  }

  /** Makes it afresh, if it has been asked for. */
  refresh(): void {
    if (this.#attempt > 0) this.#recover();
  }

  #fail(error: unknown): void {
    this.#retryAt = Date.now() + this.#retryMs;
    this.#retryMs = Math.min(this.#retryMs * 2, MAX_RETRY_MS);
    if (this.#hasContent) return;
    this.#lacksScript = isScriptMissing(error);
    fill(
      this.#container,
      notice(
        explain(error),
        quietButton("Try again", () => this.#recover()),
      ),
    );
  }

  #recover(): void {
    if (this.#lacksScript) location.reload();
    // A visitor who is at work in it keeps their place, and it is made afresh once they have left.
    else if (this.#hasContent && this.#container.matches(":focus-within")) this.#retryAt = 0;
    else void this.load(this.#hasContent);
  }
}
