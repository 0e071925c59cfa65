import { gunzipSync } from "node:zlib";
import { type Check, type Context, ensure, Skipped } from "../check.ts";
import { ensureSame } from "../scratch.ts";
import { type Answer, visit } from "../visit.ts";

const PAGES = ["/", "/history", "/guestbook", "/console", "/lite"];
const DATA = ["/stats", "/site.json", "/api/things"];
const UNPACKED = { "accept-encoding": "identity" };

function textOf({ headers, bytes }: Answer): string {
  return String(headers["content-encoding"] === "gzip" ? gunzipSync(bytes) : bytes);
}

function ensurePage(path: string, answer: Answer): void {
  ensure(
    answer.headers["content-type"]?.startsWith("text/html") && textOf(answer).includes("<"),
    `${path} is no page.`,
  );
}

export async function checkRanges(context: Context, url: string, whole: Buffer): Promise<void> {
  const size = whole.length;
  const [third, half] = [Math.floor(size / 3), Math.floor(size / 2)];
  const ranges = [
    ["0-0", 0, 0],
    [`${third}-${half}`, third, half],
    [`${half}-`, half, size - 1],
    ["-2", size - 2, size - 1],
  ] as const;
  for (const [range, first, last] of ranges) {
    const { headers, bytes } = await visit(context, url, 206, { ...UNPACKED, range: `bytes=${range}` });
    ensure(
      headers["content-range"] === `bytes ${first}-${last}/${size}`,
      `Range ${range} has a wrong Content-Range.`,
    );
    ensureSame(bytes, whole.subarray(first, last + 1), `Range ${range}`);
  }
  await visit(context, url, 416, { ...UNPACKED, range: `bytes=${size}-` });
}

export const pages: Check = {
  name: "Pages",
  async run(context) {
    for (const path of PAGES) ensurePage(path, await visit(context, context.lan + path));
    for (const path of DATA) JSON.parse(textOf(await visit(context, context.lan + path)));
    await visit(context, `${context.lan}/chip-test-no-such-page`, 404);
    return `${PAGES.length} pages, ${DATA.length} JSON routes and a 404.`;
  },
};

export const ranges: Check = {
  name: "Ranges",
  async run(context) {
    // Not a page: the chip fills those in, and so sends them whole.
    const url = `${context.lan}/share.png`;
    const { headers, bytes } = await visit(context, url, 200, UNPACKED);
    if (!headers.etag) throw new Skipped("/share.png is in flash, and has no ETag.");
    await checkRanges(context, url, bytes);
    await visit(context, url, 304, { ...UNPACKED, "if-none-match": headers.etag });
    return "Four ranges of a picture, a 416 and a 304.";
  },
};

export const site: Check = {
  name: "Site",
  needs: "site",
  async run(context) {
    const { info, site } = context;
    ensure(
      info.worker_connected,
      `The chip is not linked: ${info.worker_last_failure || "it gives no reason"}`,
    );
    await visit(context, `${site}/ping`);
    const home = await visit(context, `${site}/`);
    ensurePage("/", home);
    ensure(
      home.headers["x-served-by"] !== "edge-stale",
      "The Worker gave an old copy: the chip is slow or failing.",
    );
    ensure(
      JSON.parse(textOf(await visit(context, `${site}/stats`))).online,
      "/stats says that the chip is away.",
    );
    return `The home page and readings through the Worker; ${info.worker_reconnects} reconnects since boot.`;
  },
};
