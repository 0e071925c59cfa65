import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EDGE_SECURITY_HEADERS } from "#shared/edge-headers";
import { loadSite } from "./site.ts";

const CARD_FOLDER = "/www/assets/";
/** The Worker never sees these requests, so it cannot add them. */
const HEADERS = {
  ...EDGE_SECURITY_HEADERS,
  "cache-control": "public, max-age=31536000, immutable",
  "x-served-by": "static",
};

/**
 * Replaces `folder` with the Worker's static assets, which Cloudflare serves free of any quota: the standard
 * pages' hashed files. Any other path goes on to the Worker, so a chip with other pages still serves its own.
 */
export async function writeStaticAssets(folder: string): Promise<void> {
  const site = await loadSite();
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "assets"), { recursive: true });
  for (const [path, bytes] of site) {
    if (path.startsWith(CARD_FOLDER) && !path.endsWith(".gz"))
      writeFileSync(join(folder, "assets", path.slice(CARD_FOLDER.length)), bytes);
  }
  const lines = Object.entries(HEADERS).map(([name, value]) => `  ${name}: ${value}\n`);
  writeFileSync(join(folder, "_headers"), `/assets/*\n${lines.join("")}`);
}
