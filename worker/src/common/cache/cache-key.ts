/** Each of the chip's path patterns, with the query parameters that its route reads. */
export type Queries = [pattern: string, parameters: string[]][];

/** One spelling for a path, so that escaping a letter is no way around the cache. */
export function canonicalPath(path: string): string {
  return path.replace(/%[0-9a-f]{2}/gi, (escaped) => {
    const character = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escaped.toUpperCase();
  });
}

function covers(pattern: string, path: string): boolean {
  return pattern.endsWith("/*") ? path.startsWith(pattern.slice(0, -1)) : pattern === path;
}

/** The query parameters that the chip's route for this URL reads. */
export function usedParameters(url: URL, queries: Queries): string[] {
  const path = canonicalPath(url.pathname);
  return [...new Set(queries.flatMap(([pattern, used]) => (covers(pattern, path) ? used : [])))];
}

/** The URL that the chip is asked for: the path, and only the given parameters, in their order. `*` keeps all. */
export function cacheKey(url: URL, parameters: readonly string[]): string {
  const path = canonicalPath(url.pathname);
  if (parameters.includes("*")) return path + url.search;
  const pairs = parameters.flatMap((name) => {
    const value = url.searchParams.get(name);
    return value === null ? [] : `${encodeURIComponent(name)}=${encodeURIComponent(value)}`;
  });
  return pairs.length > 0 ? `${path}?${pairs.join("&")}` : path;
}
