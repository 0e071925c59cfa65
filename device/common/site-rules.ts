import { encodeUtf8 } from "#shared/text";

// `card`, `push` and `dev` compile `_redirects` and `_headers` into one text file, of which a request reads two sections.
// Its first line is the format's name and then numbers: whether any rule rewrites, the longest line's bytes, and where
// each section starts and the last one ends. Rules for exact paths are spread over the buckets, and all others follow
// in order. A rule is a line of tab-separated fields: the path up to its first wildcard, the rest, a kind, and values.

/** Where the two files lie if they were not compiled, and what the owner is then told. */
export const RAW_RULES_PATHS = Object.freeze(["/www/_redirects", "/www/_headers"]);
export const RAW_RULES_CURE = "Move it to your site folder's www/, and run: chipsite push";

export const RULES_PATH = "/www/_rules";
export const RULES_FORMAT = "rules1";
export const BUCKET_COUNT = 64;
/** Each number of the first line has this many digits, in base 36. */
export const NUMBER_DIGITS = 5;
export const FIRST_LINE_BYTES = RULES_FORMAT.length + (BUCKET_COUNT + 4) * NUMBER_DIGITS + 1;
export const MAX_RULE_BYTES = 3000;

/** Wildcards are characters that no path can hold. A segment has one at most. */
export const PLACEHOLDER = "\x01";
export const SPLAT = "\x02";
/** In a value, this code stands for what the first wildcard matched, the next for the second, and so on. */
export const FIRST_CAPTURE_CODE = 0x10;
export const MAX_CAPTURES = 10;

/** Any other kind is a redirect's status, or 200 for a rewrite, and has the destination for its value. */
export const RuleKind = Object.freeze({
  /** A name and a value, which is empty to remove the header. */
  header: "h",
  /** The file's name changes with its content. */
  hashed: "i",
  /** The page to give for a path that has none. */
  fallback: "f",
});

/** What rules may add to one response, as JSON. A head must fit in the link's send buffer. */
export const MAX_ADDED_HEADER_BYTES = 2048;

const HEADER_NAME = /^[a-z][a-z0-9-]{0,63}$/;
const RESERVED_HEADER =
  /^(content-(length|encoding|range)|transfer-encoding|connection|keep-alive|upgrade|te|trailer|etag|age|vary|location|accept-ranges|set-cookie|www-authenticate|clear-site-data|access-control-allow-credentials|x-content-type-options|x-served-by)$|^(x-relay|proxy|cf)-/;

/** False for the headers on which framing, the edge's copies or the panel's login depend. */
export function maySetHeader(name: string): boolean {
  return HEADER_NAME.test(name) && !RESERVED_HEADER.test(name);
}

export function bucketOf(path: string): number {
  const bytes = encodeUtf8(path);
  let hash = 0;
  for (let index = 0; index < bytes.length; index++) hash = (hash * 31 + (bytes[index] ?? 0)) % 65_521;
  return hash % BUCKET_COUNT;
}

/** What each wildcard matched, or undefined. It never backtracks, so no path can make it slow. */
export function matchPattern(pattern: string, path: string): string[] | undefined {
  const parts = pattern.split("/");
  const captures: string[] = [];
  let start = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? "";
    const splatAt = part.indexOf(SPLAT);
    let end = splatAt < 0 ? `${path}/`.indexOf("/", start) : path.length;
    // A splat leaves a segment for each part after it.
    for (let later = index + 1; splatAt >= 0 && later < parts.length; later++) {
      end = path.lastIndexOf("/", end - 1);
    }
    if (end < start) return undefined;
    const segment = path.slice(start, end);
    const at = splatAt < 0 ? part.indexOf(PLACEHOLDER) : splatAt;
    if (at >= 0) {
      const length = segment.length - part.length + 1;
      const capture = segment.slice(at, at + length);
      if (length < (splatAt < 0 ? 1 : 0) || segment !== part.slice(0, at) + capture + part.slice(at + 1)) {
        return undefined;
      }
      captures.push(capture);
    } else if (segment !== part) return undefined;
    start = end + 1;
  }
  return start > path.length ? captures : undefined;
}
