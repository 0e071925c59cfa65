import type { PageView } from "#shared/messages";
import { HOT_HEADER } from "./internal-headers.ts";
import type { Reader } from "./reader.ts";

/** The relay's word that the Worker may repeat a response to other visitors for a moment. */
export interface Offer {
  /** Set when each repeat is a page view. */
  readonly page: string | undefined;
  /** The query parameters that the response depends on. */
  readonly parameters: readonly string[];
}

export function writeOffer(headers: Headers, { page, parameters }: Offer): void {
  const fields = new URLSearchParams(parameters.map((name): [string, string] => ["parameter", name]));
  if (page !== undefined) fields.set("page", page);
  headers.set(HOT_HEADER, `?${fields}`);
}

export function readOffer(headers: Headers): Offer | undefined {
  const text = headers.get(HOT_HEADER);
  if (text === null) return undefined;
  const fields = new URLSearchParams(text);
  return { page: fields.get("page") ?? undefined, parameters: fields.getAll("parameter") };
}

export const CROWD_WINDOW_MS = 5000;

/** A request that the Worker answered without the relay. */
export interface Hit {
  readonly address: string;
  readonly view?: PageView | undefined;
  readonly reader?: Reader | undefined;
}

/** An isolate repeats a report, unchanged, until the relay has confirmed it. */
export interface HitReport {
  readonly id: string;
  readonly hits: readonly Hit[];
}
