import { setTimeout as sleep } from "node:timers/promises";
import { type Check, type Context, Skipped, times, together, waitFor } from "../check.ts";
import { ADDS_FILES, ensureSame, Scratch } from "../scratch.ts";
import { stall, visitBusyChip } from "../visit.ts";

/** More than the chip has places for. */
const CROWD = 8;
const STALLED_DOWNLOADS = 5;
const PARALLEL_UPLOADS = 6;
/** More than this computer takes in for a client that does not read. */
const LARGE_FILE_BYTES = 400_000;

/** Keeps asking for a small answer while others stall, and gives the longest wait. */
async function askMeanwhile(context: Context): Promise<string> {
  const endMs = performance.now() + context.stallMs;
  let longestMs = 0;
  do {
    const startMs = performance.now();
    await visitBusyChip(context, "/stats");
    longestMs = Math.max(longestMs, performance.now() - startMs);
    await sleep(context.stallMs / 20, undefined, { signal: context.signal });
  } while (performance.now() < endMs);
  return `another client waited ${Math.round(longestMs)} ms at most`;
}

export const parallelClients: Check = {
  name: "Parallel clients",
  async run(context) {
    const { bytes } = await visitBusyChip(context, "/robots.txt");
    const browse = async (): Promise<void> => {
      for (let round = 0; round < 3; round++) {
        ensureSame((await visitBusyChip(context, "/robots.txt")).bytes, bytes, "/robots.txt");
        JSON.parse(String((await visitBusyChip(context, "/stats")).bytes));
      }
    };
    await together(times(CROWD, browse));
    return `${CROWD} at once got six whole answers each.`;
  },
};

export const stalledRequests: Check = {
  name: "Stalled requests",
  async run(context) {
    await together(times(CROWD, () => stall(context, "GET /stats HTTP/1.1\r\nhost: ")));
    return `${CROWD} stopped halfway; ${await askMeanwhile(context)}.`;
  },
};

export const stalledDownloads: Check = {
  name: "Stalled downloads",
  changes: ADDS_FILES,
  async run(context) {
    if (context.info.storage === "flash")
      throw new Skipped("Without a card, no file is large enough to stall.");
    const file = await (await Scratch.open(context)).put("large", LARGE_FILE_BYTES);
    const head = `GET ${file.url} HTTP/1.1\r\nhost: ${context.chip.address.ip}\r\n\r\n`;
    const sockets = await together(times(STALLED_DOWNLOADS, () => stall(context, head)));
    await waitFor(context, "a download to start", () => sockets.some(({ bytesRead }) => bytesRead > 1000));
    const wait = await askMeanwhile(context);
    for (const socket of sockets) socket.destroy();
    ensureSame((await visitBusyChip(context, file.url)).bytes, file.bytes, "The file afterwards");
    return `${STALLED_DOWNLOADS} stopped reading; ${wait}.`;
  },
};

export const parallelUploads: Check = {
  name: "Parallel uploads",
  changes: ADDS_FILES,
  async run(context) {
    const scratch = await Scratch.open(context);
    const files = await together(
      times(PARALLEL_UPLOADS, (index) => scratch.putInTurn(`up-${index}`, 40_000)),
    );
    for (const { url, bytes } of files)
      ensureSame((await visitBusyChip(context, url)).bytes, bytes, "An upload");
    return `${PARALLEL_UPLOADS} at once arrived whole.`;
  },
};
