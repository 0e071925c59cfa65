import { fits } from "../../common/app-api.ts";
import type { ReadableVolume } from "../board.ts";
import { findPath, type Routes } from "../net/http/router.ts";

/** The Worker answers these, or keeps them from the chip. */
const EDGE_PATH =
  /^\/(_|(admin|assets|cdn-cgi)(\/|$)|(ping|status(-wide)?\.svg|status\.json|uptime\.json)$|guestbook\/(pending|moderate))/i;
/** With the most routes, all patterns together fit the link's greeting. */
const MAX_PATTERN_LENGTH = 48;

export function checkPattern(pattern: string): void {
  const isShort = typeof pattern === "string" && pattern.length <= MAX_PATTERN_LENGTH;
  if (isShort && /^(\/[\w.~-]+(\/[\w.~-]+|\/:\w+)*(\/\*?)?|\/)$/.test(pattern)) return;
  throw new Error(
    `${pattern} must be like /poll, /poll/:id or /files/*, with a name first and up to ${MAX_PATTERN_LENGTH} characters`,
  );
}

/** The pattern as the relay knows them: exact, or a folder and `*`. */
export function toPrefixPattern(pattern: string): string {
  return pattern.replace(/:.*/, "*");
}

/** Whether a route with that pattern would answer for one of the firmware's routes or pages, or for the edge. */
export function isTaken(pattern: string, ours: readonly Routes[], builtIn: ReadableVolume): boolean {
  if (pattern === "/" || EDGE_PATH.test(pattern)) return true;
  const isPage = ["", ".gz", ".html", ".html.gz", ".tpl.html"].some(
    (ending) => builtIn.stat(`/www${pattern}${ending}`)?.isDirectory === false,
  );
  return (
    isPage ||
    ours.some(({ table }) => {
      const named = table.filter(({ path }) => path !== "/*");
      return findPath(named, pattern) >= 0 || named.some(({ path }) => fits(pattern, path));
    })
  );
}
