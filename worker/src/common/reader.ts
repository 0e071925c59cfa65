import { READER_HEADER, REFERRER_HEADER } from "./internal-headers.ts";

const READER_KINDS = ["arriving", "staying", "robot", "prefetch"] as const;

/** Who asks for a page. A person is `arriving` from outside the site, which is a visit, or `staying` on it. */
export interface Reader {
  readonly kind: (typeof READER_KINDS)[number];
  /** The name of the site that an arriving person came from. */
  readonly referrer?: string | undefined;
}

export function readerHeaders({ kind, referrer }: Reader): Record<string, string> {
  return { [READER_HEADER]: kind, ...(referrer && { [REFERRER_HEADER]: referrer }) };
}

/** For requests inside the relay. */
export function readerOf({ headers }: Request): Reader {
  const kind = READER_KINDS.find((name) => name === headers.get(READER_HEADER)) ?? "arriving";
  return { kind, referrer: headers.get(REFERRER_HEADER) ?? undefined };
}
