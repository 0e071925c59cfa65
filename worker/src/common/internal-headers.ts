/** Set by the Worker on its request to the relay. A visitor's own headers of these names never get there. */
export const ADDRESS_HEADER = "x-relay-address";
export const COUNTRY_HEADER = "x-relay-country";
export const READER_HEADER = "x-relay-reader";
export const REFERRER_HEADER = "x-relay-referrer";

/**
 * Stands in for `content-encoding` until the final response, because the runtime adds or strips a layer of
 * gzip whenever a response with the real header is wrapped, cloned or cached.
 */
export const ENCODING_HEADER = "x-relay-encoding";

/** On a response that the Worker may repeat to a crowd. */
export const HOT_HEADER = "x-relay-hot";
/** On the refusal of an object that has no room for another viewer. */
export const FULL_HEADER = "x-relay-full";
/** On the badge of a thing that may be among those for which the stats had no room: its id. */
export const OMITTED_HEADER = "x-relay-omitted";

export const SERVED_BY_HEADER = "x-served-by";
export type ServedBy = "chip" | "edge" | "edge-stale";

export interface Visitor {
  /** An IPv4 address or an IPv6 /64. */
  readonly address: string;
  readonly country: string;
}

/** For requests inside the relay. */
export function visitorOf(request: Request): Visitor {
  return {
    address: request.headers.get(ADDRESS_HEADER) ?? "",
    country: request.headers.get(COUNTRY_HEADER) ?? "",
  };
}

/** The only headers of a visitor's that go past the Worker. */
export const FORWARDED_HEADERS = [
  "accept",
  "content-type",
  "if-modified-since",
  "if-none-match",
  "if-range",
  "range",
] as const;
