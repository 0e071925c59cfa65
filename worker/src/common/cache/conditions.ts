import type { HeaderMap } from "#shared/messages";

/** `end` is exclusive. A range with nothing in it cannot be satisfied. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

function opaqueTag(etag: string): string {
  return etag.trim().replace(/^W\//, "");
}

/** Whether the visitor already has the representation that `headers` describe. */
export function isNotModified(request: Headers, headers: HeaderMap): boolean {
  const known = request.get("if-none-match");
  if (known === null) {
    const since = request.get("if-modified-since");
    return since !== null && Date.parse(headers["last-modified"] ?? "") <= Date.parse(since);
  }
  const { etag } = headers;
  return known === "*" || (!!etag && known.split(",").some((tag) => opaqueTag(tag) === opaqueTag(etag)));
}

/** Undefined means everything: no range, a malformed one, several, or one meant for another version. */
export function wantedRange(request: Headers, headers: HeaderMap, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(request.get("range") ?? "") ?? [];
  if (!first && !last) return undefined;
  const version = request.get("if-range");
  if (version !== null) {
    if (version.startsWith("W/") || (version !== headers.etag && version !== headers["last-modified"]))
      return;
  }
  if (!first) return { start: Math.max(0, size - Number(last)), end: size };
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size };
}
