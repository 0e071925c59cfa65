import { END_OF_BODY } from "../base/body.ts";
import { decodePath } from "../net/http/input.ts";
import { Router } from "../net/http/router.ts";

/** Pulls a body through a small buffer, as a transport does. `turns` counts the times that it gave way. */
export function drain(body) {
  const pieces = [];
  const buffer = new Uint8Array(100);
  let turns = 0;
  try {
    for (let count = body?.read(buffer) ?? END_OF_BODY; count !== END_OF_BODY; count = body.read(buffer)) {
      if (count < buffer.length) turns++;
      pieces.push(buffer.slice(0, count));
    }
  } finally {
    body?.close();
  }
  return { bytes: Buffer.concat(pieces), turns };
}

/** Sends one request to a list of routes, or to a handler, running timers that are due at once meanwhile. */
export async function ask(core, routes, url, { form, body, headers = {}, ...fields } = {}) {
  const [path, ...query] = url.split("?");
  const content = Buffer.from(form ? new URLSearchParams(form).toString() : (body ?? ""));
  const allHeaders = { ...(form && { "content-type": "application/x-www-form-urlencoded" }), ...headers };
  const handler = Array.isArray(routes) ? new Router(routes, core.log) : routes;
  const pending = handler.handle({
    method: form || body !== undefined ? "POST" : "GET",
    path: decodePath(path),
    query: query.join("?"),
    via: "link",
    address: "203.0.113.7",
    country: "DE",
    cancelled: false,
    header: (name) => allHeaders[name],
    async readBody(sink) {
      for (let start = 0; start < content.length; start += 512) sink(content.subarray(start, start + 512));
    },
    ...fields,
  });
  await core.board.clock.advance(0);
  const response = await pending;
  const { bytes, turns } = drain(response.body);
  return { ...response, bytes, turns, text: bytes.toString(), json: () => JSON.parse(bytes.toString()) };
}
