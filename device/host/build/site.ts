import { cached } from "./cache.ts";

export const SITE_INPUTS = ["device/site", "device/common", "shared/src"];

/** The site's files under their paths on the card. */
export function loadSite(): Promise<ReadonlyMap<string, Uint8Array>> {
  return cached("site", SITE_INPUTS, async () => {
    const { buildSite } = await import("../../site/build/build-site.ts");
    return buildSite();
  });
}
