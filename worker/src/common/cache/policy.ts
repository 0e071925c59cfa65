import { HASHED_FOLDERS } from "#shared/hashed-folders";
import type { HeaderMap, ResponseHead } from "#shared/messages";

/** Whether visitors who asked at the same time may all be given this response. */
export function isShareable({ headers }: ResponseHead): boolean {
  const variesOnlyByEncoding = (headers.vary ?? "accept-encoding").toLowerCase() === "accept-encoding";
  return variesOnlyByEncoding && !headers["set-cookie"] && !/\bprivate\b/i.test(cacheControl(headers));
}

/** Whether this response may be kept as the last good copy. */
export function isStorable(head: ResponseHead): boolean {
  return head.status === 200 && isShareable(head) && !/\bno-store\b/i.test(cacheControl(head.headers));
}

/** How long a copy is served without asking the chip. */
export function freshForMs(headers: HeaderMap): number {
  const directives = cacheControl(headers);
  if (/\bno-cache\b/i.test(directives)) return 0;
  const seconds = /\bs-maxage=(\d+)/i.exec(directives) ?? /\bmax-age=(\d+)/i.exec(directives);
  return Number(seconds?.[1] ?? 0) * 1000;
}

export function isAssetPath(path: string): boolean {
  return path.startsWith("/assets/") || HASHED_FOLDERS.some((folder) => path.startsWith(folder));
}

/** Such a file changes its name when it changes, so nothing puts a copy of it out of date. */
export function isImmutableAsset(path: string, directives: string | null | undefined): boolean {
  return isAssetPath(path) && /\bimmutable\b/i.test(directives ?? "");
}

function cacheControl(headers: HeaderMap): string {
  return headers["cache-control"] ?? "";
}
