import type { Bundle } from "#shared/bundles";
import { getText } from "./api.ts";
import { outages } from "./outages.ts";

/** A visitor who scrolls on after this long gets newer data. */
const LIFETIME_MS = 300_000;

/** Reads URLs from one of the edge's bundles, each once. What that lacks, or a second reading, is fetched. */
export class Bundled {
  readonly #load: () => Promise<Bundle>;
  #parts: Promise<Map<string, string>> | undefined;
  #outages = 0;

  /** `load` is called at the first reading. If it fails, as on an older Worker, the bundle is empty. */
  constructor(load: () => Promise<Bundle>) {
    this.#load = load;
  }

  async take(url: string): Promise<string | undefined> {
    this.#parts ??= this.#open();
    const parts = await this.#parts;
    if (this.#outages !== outages.ended) parts.clear();
    const text = parts.get(url);
    parts.delete(url);
    return text;
  }

  async text(url: string): Promise<string> {
    return (await this.take(url)) ?? getText(url);
  }

  async json<Body>(url: string): Promise<Body> {
    return JSON.parse(await this.text(url));
  }

  async #open(): Promise<Map<string, string>> {
    this.#outages = outages.ended;
    const parts = new Map(Object.entries(await this.#load().catch(() => ({}))));
    setTimeout(() => parts.clear(), LIFETIME_MS);
    return parts;
  }
}

/** What a stream encloses: nothing, once it has failed or has greeted without promising anything. */
export function readEnclosures(stream: EventSource, patienceMs: number): Promise<Bundle> {
  return new Promise((resolve) => {
    let isPromised = false;
    stream.addEventListener("enclosing", () => {
      isPromised = true;
    });
    stream.addEventListener("enclosed", (event) => resolve(JSON.parse(event.data)));
    stream.addEventListener("link", () => isPromised || resolve({}));
    stream.addEventListener("error", () => resolve({}));
    setTimeout(() => resolve({}), patienceMs);
  });
}
