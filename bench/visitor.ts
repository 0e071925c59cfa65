import type { IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bundle, ENCLOSURES, HOME_BUNDLE_PARTS, HOME_BUNDLE_PATH } from "../shared/src/bundles.ts";
import { listBilledRequests } from "../test/pages/billing.ts";
import { launchBrowser } from "../test/support/browser.ts";
import { freshAddress } from "../test/support/system.ts";
import type { Client } from "./client.ts";
import { SLOW_LINK, waitForImport, withSystem } from "./rig.ts";

const STREAM_PATH = "/_stream";
const LATE_REQUEST_MS = 3000;

/** The billed requests of a real browser. It has a system of its own, which leaves any other cold. */
export function readHomePage(): ReturnType<typeof listBilledRequests> {
  return withSystem({ demo: true, hasStaticAssets: true, settings: SLOW_LINK }, async (system) => {
    await waitForImport(system);
    const browser = await launchBrowser();
    try {
      return await listBilledRequests(browser, system.urls.site, () => sleep(LATE_REQUEST_MS));
    } finally {
      await browser.close();
    }
  });
}

/** Reads a stream as far as a page needs for its first screen, and says whether the enclosures came. A hub has none. */
async function readOpening(stream: IncomingMessage): Promise<boolean> {
  let text = "";
  for await (const piece of stream.setEncoding("utf8")) {
    text += piece;
    const enclosed = /^event: enclosed\ndata: (.*)\n/m.exec(text)?.[1];
    if (enclosed)
      return Object.values(ENCLOSURES)
        .flat()
        .every((path) => path in JSON.parse(enclosed));
    if (text.includes("event: link") && !text.includes("event: enclosing")) return false;
  }
  throw new Error("The live stream ended");
}

/** A page fetches for itself what a bundle lacks, so that must not pass for success. */
async function loadBundle(client: Client, address: string): Promise<void> {
  const bundle = (await json(await client.open(HOME_BUNDLE_PATH, address, "identity"))) as Bundle;
  for (const part of HOME_BUNDLE_PARTS) if (!(part in bundle)) await client.load(part, address);
}

/** Repeats the requests of that browser, from a new address unless one is given. */
export async function visit(
  client: Client,
  [page = "/", ...parts]: readonly string[],
  address = freshAddress(),
): Promise<void> {
  await client.load(page, address);
  for (const path of parts) {
    if (path === HOME_BUNDLE_PATH) await loadBundle(client, address);
    else if (!path.startsWith(STREAM_PATH)) await client.load(path, address);
    else if (!(await readOpening(await client.open(path, address))))
      for (const enclosure of Object.values(ENCLOSURES).flat()) await client.load(enclosure, address);
  }
}
