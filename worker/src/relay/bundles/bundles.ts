import { type Bundle, ENCLOSURES, HOME_BUNDLE_PARTS } from "#shared/bundles";
import { encodeUtf8 } from "#shared/text";
import { type Clock, within } from "../../common/clock.ts";
import {
  ADDRESS_HEADER,
  COUNTRY_HEADER,
  ENCODING_HEADER,
  HOT_HEADER,
  SERVED_BY_HEADER,
  visitorOf,
} from "../../common/internal-headers.ts";
import type { Holder } from "../cache/copies.ts";
import type { Crowd } from "../crowd/crowd.ts";

/** A longer or later part is left out, so that it holds up no other. */
export const MAX_PART_BYTES = 32 * 1024;
export const PART_PATIENCE_MS = 6000;

interface Part {
  readonly path: string;
  readonly text: string;
  readonly headers: Headers;
}

export interface BundlesOptions {
  readonly clock: Clock;
  readonly crowd: Pick<Crowd, "offer">;
  /** Answers as if the visitor had asked, with every limit and notice. */
  ask(request: Request): Response | Promise<Response>;
}

async function readText({ status, headers, body }: Response): Promise<string | undefined> {
  if (!body || status !== 200) return void (await body?.cancel());
  const isPacked = headers.get(ENCODING_HEADER) === "gzip";
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for await (const bytes of isPacked ? body.pipeThrough(new DecompressionStream("gzip")) : body) {
    size += bytes.length;
    if (size > MAX_PART_BYTES) return undefined;
    text += decoder.decode(bytes, { stream: true });
  }
  return text + decoder.decode();
}

function bundleOf(parts: readonly Part[]): Bundle {
  return Object.fromEntries(parts.map(({ path, text }) => [path, text]));
}

/** Joins several of the chip's answers into one. It holds a part only while that waits for the others. */
export class Bundles implements Holder {
  readonly #options: BundlesOptions;
  readonly #gatherings = new Set<Set<Part>>();

  constructor(options: BundlesOptions) {
    this.#options = options;
  }

  doubt(covers: (key: string) => boolean): void {
    for (const parts of this.#gatherings) for (const part of parts) if (covers(part.path)) parts.delete(part);
  }

  clear(): void {
    this.doubt(() => true);
  }

  /** For a request of the live stream: gathers what it wants enclosed, if it wants anything. */
  enclosuresFor(request: Request): (() => Promise<Bundle>) | undefined {
    const names = new URL(request.url).searchParams.get("with")?.split(",") ?? [];
    const paths = Object.entries(ENCLOSURES).flatMap(([name, listed]) =>
      names.includes(name) ? listed : [],
    );
    return paths.length > 0 ? async () => bundleOf(await this.#gather(request, paths)) : undefined;
  }

  async home(request: Request): Promise<Response> {
    const parts = await this.#gather(request, HOME_BUNDLE_PARTS);
    const sources = parts.map(({ headers }) => headers.get(SERVED_BY_HEADER));
    const body = encodeUtf8(JSON.stringify(bundleOf(parts)));
    const headers = {
      "content-type": "application/json",
      "content-length": String(body.length),
      "cache-control": "no-store",
      [SERVED_BY_HEADER]: ["edge-stale", "chip"].find((source) => sources.includes(source)) ?? "edge",
    };
    const response = new Response(body, { headers });
    if (parts.filter((part) => part.headers.has(HOT_HEADER)).length === HOME_BUNDLE_PARTS.length)
      this.#options.crowd.offer(response, { page: undefined, parameters: [] });
    return response;
  }

  async #gather(request: Request, paths: readonly string[]): Promise<Part[]> {
    const parts = new Set<Part>();
    this.#gatherings.add(parts);
    const readAll = paths.map(async (path) => {
      // A body that was cut off is left out like any other failure.
      const part = await this.#read(request, path).catch(() => undefined);
      if (part) parts.add(part);
    });
    await within(this.#options.clock, PART_PATIENCE_MS, Promise.all(readAll));
    this.#gatherings.delete(parts);
    return [...parts];
  }

  async #read(request: Request, path: string): Promise<Part | undefined> {
    const { address, country } = visitorOf(request);
    const headers = { [ADDRESS_HEADER]: address, [COUNTRY_HEADER]: country };
    const response = await this.#options.ask(new Request(new URL(path, request.url), { headers }));
    const text = await readText(response);
    return text === undefined ? undefined : { path, text, headers: response.headers };
  }
}
