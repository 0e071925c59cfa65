import { getText } from "./api.ts";
import { outages } from "./outages.ts";

/** Asks for each URL once between outages, so that switching between views costs the chip nothing. A failure is not kept. */
export class FetchOnce {
  readonly #texts = new Map<string, Promise<string>>();
  readonly #read: (url: string) => Promise<string>;
  #outages = outages.ended;

  constructor(read = getText) {
    this.#read = read;
  }

  text(url: string): Promise<string> {
    if (this.#outages !== outages.ended) this.forget();
    const text =
      this.#texts.get(url) ??
      this.#read(url).catch((error: unknown) => {
        this.#texts.delete(url);
        throw error;
      });
    this.#texts.set(url, text);
    return text;
  }

  async json<Body>(url: string): Promise<Body> {
    return JSON.parse(await this.text(url));
  }

  forget(): void {
    this.#texts.clear();
    this.#outages = outages.ended;
  }
}
