import { LINK_PATH } from "#shared/handshake";
import { type Env, relayStub } from "../common/env.ts";
import {
  ADDRESS_HEADER,
  COUNTRY_HEADER,
  FORWARDED_HEADERS,
  type Visitor,
} from "../common/internal-headers.ts";
import { readerHeaders } from "../common/reader.ts";
import { classifyReader } from "./classify-reader.ts";
import { readBody } from "./read-body.ts";

/** A visitor's request, as the Worker hands it to each of its features. */
export interface Visit {
  readonly request: Request;
  readonly url: URL;
  readonly visitor: Visitor;
  readonly env: Env;
}

/** Builds the request afresh, so that nothing of the visitor's gets to an object unless it is listed. */
export async function askObject(
  { request, url, visitor }: Visit,
  object: Pick<Fetcher, "fetch">,
): Promise<Response> {
  const headers: Record<string, string> = {
    [ADDRESS_HEADER]: visitor.address,
    [COUNTRY_HEADER]: visitor.country,
    ...readerHeaders(classifyReader(request, url)),
  };
  for (const name of url.pathname === LINK_PATH ? ["upgrade"] : FORWARDED_HEADERS) {
    const value = request.headers.get(name);
    if (value !== null) headers[name] = value;
  }
  const { method } = request;
  const body = method === "POST" ? await readBody(request) : null;
  return object.fetch(request.url, { method, headers, body, redirect: "manual" });
}

export function askRelay(visit: Visit): Promise<Response> {
  return askObject(visit, relayStub(visit.env));
}
