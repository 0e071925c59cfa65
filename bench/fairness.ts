import { setTimeout as sleep } from "node:timers/promises";
import { freshAddress, type System } from "../test/support/system.ts";
import { Client } from "./client.ts";
import { atLeast, atMost, exactly, type Figure, medianOf } from "./figure.ts";
import { coldFile, download, SLOW_LINK, waitForImport, withSystem } from "./rig.ts";
import { readHomePage, visit } from "./visitor.ts";

const MB = 1_000_000;
const VIDEO_BYTES = 20 * MB;
const VIEWERS = 8;
const ROUNDS = 5;
const PICTURES = 80;
const COLLEAGUES = 60;

async function readRange(system: System, path: string, range: string, wanted: number): Promise<number> {
  const response = await system.visit(path, { headers: { range: `bytes=${range}` } });
  if (response.status !== 206 || !response.body) throw new Error(`${path}: HTTP ${response.status}`);
  let length = 0;
  for await (const piece of response.body) {
    length += piece.length;
    if (length >= wanted) return length;
  }
  throw new Error(`${path}: ${length} of ${wanted} bytes came`);
}

/** As a download, as Safari asks (a probe, then closed ranges), and as Chromium does (the index at the end first). */
async function watch(system: System, path: string, viewer: number): Promise<void> {
  if (viewer % 3 === 0) await download(system, path);
  else if (viewer % 3 === 1) {
    await readRange(system, path, "0-1", 2);
    for (let at = 0; at < VIDEO_BYTES; at += MB) await readRange(system, path, `${at}-${at + MB - 1}`, MB);
  } else {
    await readRange(system, path, "0-", 1);
    await readRange(system, path, `${VIDEO_BYTES - 100_000}-`, 100_000);
    await readRange(system, path, "0-", VIDEO_BYTES);
  }
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

async function post(system: System): Promise<void> {
  const body = new URLSearchParams({ name: "Ada", message: `Hello ${crypto.randomUUID().slice(0, 8)}` });
  const response = await system.visit("/guestbook/submit", { method: "POST", body });
  const answer = await response.text();
  if (!response.ok) throw new Error(`The post got ${response.status}: ${answer}`);
}

async function besideViewers(system: System): Promise<Figure[]> {
  const total = ({ bytesUp, bytesDown } = system.state().link): number => bytesUp + bytesDown;
  const path = coldFile(system, VIDEO_BYTES);
  const before = total();
  const viewers = Array.from({ length: VIEWERS - 1 }, async (_, viewer) => {
    await sleep(viewer * 1000);
    await watch(system, path, viewer);
  });
  await sleep(VIEWERS * 1000);
  const coldPage = async (): Promise<number> => {
    const page = `/${crypto.randomUUID()}.html`;
    system.writeCard(`/www${page}`, "<p>Small</p>".repeat(300));
    return (await download(system, page)).lastMs;
  };
  const pageMs = await medianOf(ROUNDS, coldPage);
  const postMs = await medianOf(ROUNDS, () => timed(() => post(system)));
  const seekMs = await medianOf(ROUNDS, () => {
    const cold = coldFile(system, 15 * MB);
    return timed(() => readRange(system, cold, `${14 * MB}-${14 * MB + 9999}`, 1));
  });
  await Promise.all(viewers);
  await watch(system, path, VIEWERS - 1);
  return [
    atMost("A cold small page beside viewers of a 20 MB video, ms", pageMs, 300),
    atMost("A post beside them, ms", postMs, 300),
    atMost("First byte after a seek in a cold video beside them, ms", seekMs, 500),
    atMost(
      "Link bytes for the 8 viewers and all that, over the video's size",
      (total() - before) / VIDEO_BYTES,
      1.1,
    ),
  ];
}

async function countSuccesses(length: number, attempt: (index: number) => Promise<unknown>): Promise<number> {
  const results = await Promise.allSettled(Array.from({ length }, (_, index) => attempt(index)));
  return results.filter(({ status }) => status === "fulfilled").length;
}

async function fromOneAddress(system: System, homeRequests: readonly string[]): Promise<Figure[]> {
  const address = freshAddress();
  const client = new Client(system.urls.site);
  const pictures = await countSuccesses(PICTURES, () => client.load(coldFile(system, 100_000), address));
  const served = await countSuccesses(COLLEAGUES, async (index) => {
    await sleep(index * 500);
    await visit(client, homeRequests, address);
    // Each stays to watch, until the client is closed.
    (await client.open("/_stream", address)).on("error", () => {}).resume();
  });
  client.close();
  return [
    exactly("Of 80 cold pictures asked for at once, those that load", pictures, PICTURES),
    atLeast("Of 60 colleagues at one address, those with the whole home page", served, 50),
  ];
}

/** Ordinary use beside heavy use, over 200 kB/s. Times are medians of five. */
export async function measureFairness(): Promise<Figure[]> {
  const homeRequests = (await readHomePage()).wholePage;
  return withSystem({ demo: true, settings: SLOW_LINK }, async (system) => {
    await waitForImport(system);
    return [...(await besideViewers(system)), ...(await fromOneAddress(system, homeRequests))];
  });
}
