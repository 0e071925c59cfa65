import type { SiteDraft } from "../site-draft.ts";

/** A generator's adapter for Cloudflare Pages puts the server's code, and perhaps its keys, among the public files. */
export function leaveOutServerCode({ own, warn }: SiteDraft): void {
  const paths = [...own.keys()].filter((path) => /^\/www\/_worker\.js(\/|$)/.test(path));
  for (const path of paths) own.delete(path);
  if (paths.length > 0)
    warn("_worker.js is left out: the chip cannot run it. Build a static site, with no adapter.");
}
