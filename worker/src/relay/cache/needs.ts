import { canonicalPath } from "../../common/cache/cache-key.ts";
import type { Copy } from "./copy.ts";

export const MAX_NEEDS = 32;
const MAX_NEED_LENGTH = 256;
const MAX_SCANNED_CHARACTERS = 512 * 1024;
const ORIGIN = "https://site.invalid";

const TAG = /<(?:script|link)\s[^<>]{0,1000}>/gi;
const IS_NEEDED = /^<script|\srel\s*=\s*["']?(?:stylesheet|modulepreload)/i;
const ADDRESS = /\s(?:src|href)\s*=\s*(?:"([^"]+)"|'([^']+)'|([^\s"'>]+))/i;
const SCRIPT_IMPORT = /\b(?:from|import)\s?["'](\.{0,2}\/[^"'\s]{1,256})["']/g;
const STYLE_IMPORT = /@import\s?(?:url\()?["']?([^"')\s;]{1,256})/g;

function inPage(text: string): string[] {
  const tags = (text.match(TAG) ?? []).filter((tag) => IS_NEEDED.test(tag));
  return tags.map((tag) => ADDRESS.exec(tag)?.slice(1).join("") ?? "");
}

function finderFor(type: string): ((text: string) => string[]) | undefined {
  if (type.startsWith("text/html")) return inPage;
  const pattern = type.startsWith("text/css") ? STYLE_IMPORT : type.includes("javascript") && SCRIPT_IMPORT;
  return pattern ? (text) => [...text.matchAll(pattern)].map((match) => match[1] ?? "") : undefined;
}

async function unpack(body: Uint8Array): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";
  try {
    for await (const bytes of new Blob([body]).stream().pipeThrough(new DecompressionStream("gzip"))) {
      text += decoder.decode(bytes, { stream: true });
      if (text.length > MAX_SCANNED_CHARACTERS) break;
    }
  } catch {
    // A browser gets no further than this either.
  }
  return text;
}

/** The keys of this site's scripts and styles that a page, script or style loads before it works. */
export async function findNeeds(key: string, { head, body }: Copy): Promise<string[]> {
  const find = finderFor(head.headers["content-type"] ?? "");
  if (!find) return [];
  const start = body instanceof Uint8Array ? body : body(0);
  const isPacked = head.headers["content-encoding"] === "gzip";
  const text = isPacked ? await unpack(start) : new TextDecoder().decode(start);
  const paths = find(text).flatMap((address) => {
    const url = address && URL.parse(address, ORIGIN + key);
    return url && url.origin === ORIGIN ? canonicalPath(url.pathname) : [];
  });
  return [...new Set(paths)]
    .filter((path) => path !== key && path.length <= MAX_NEED_LENGTH)
    .slice(0, MAX_NEEDS);
}
