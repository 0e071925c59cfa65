import { QUOTAS, startMetered } from "../test/support/metered.ts";
import { Client } from "./client.ts";
import { atLeast, atMost, exactly, type Figure, noted } from "./figure.ts";
import { backupStatus, visitsCounted, waitForImport, waitUntil } from "./rig.ts";
import { readHomePage, visit } from "./visitor.ts";

const VISITORS_A_DAY = 25_000;
/** An even pace is the dearest: each visitor has a row and a batch alone, and most find a copy expired. */
const GAP_MS = 86_400_000 / VISITORS_A_DAY;
/** About 15 minutes, which is three samples of the sensor log. */
const GAPS = 260;

type Usage = Readonly<Record<string, number>>;

/** Meters a stretch without visitors and one with them, and says how many a day fit into each quota. */
async function meter(paths: readonly string[]): Promise<Figure[]> {
  const { system, pass } = await startMetered(`${new Date().toISOString().slice(0, 10)}T03:59:00Z`, true);
  const client = new Client(system.urls.site);
  const visitOnce = (): Promise<void> => visit(client, paths);
  async function scaleToDay(inEachGap: () => Promise<void>): Promise<Usage> {
    const before = await pass(GAP_MS);
    for (let gap = 0; gap < GAPS; gap++) {
      await inEachGap();
      if (gap < GAPS - 1) await pass(GAP_MS);
    }
    const after = Object.entries(await pass(GAP_MS));
    return Object.fromEntries(
      after.map(([name, count]) => [name, ((count - (before[name] ?? 0)) * VISITORS_A_DAY) / GAPS]),
    );
  }
  try {
    await waitForImport(system);
    if (!(await waitUntil(() => system.state().link.up))) throw new Error("The chip did not link");
    // The first backup sends a year of logs, which no other day does.
    for (let gap = 0; (await backupStatus(system)).r2_committed_files === 0; gap++) {
      if (gap === 2 * GAPS) throw new Error("The first backup was not made");
      await pass(GAP_MS);
    }
    await visitOnce();
    const idle = await scaleToDay(async () => {});
    const visitsBefore = await visitsCounted(system);
    const busy = await scaleToDay(visitOnce);
    const counted = async (): Promise<number> => (await visitsCounted(system)) - visitsBefore;
    await waitUntil(async () => (await counted()) >= GAPS, 15_000);
    const used = (name: string): number => Math.round(busy[name] ?? Number.NaN);
    const fitting = (name: string, quota: number): number => {
      const unvisited = idle[name] ?? Number.NaN;
      return Math.floor((VISITORS_A_DAY * (quota - unvisited)) / Math.max(1, used(name) - unvisited));
    };
    const quotas = [
      ["Worker requests", "workerRequests"],
      ["object requests", "objectRequests"],
      ["rows written", "rowsWritten"],
      ["rows read", "rowsRead"],
    ] as const;
    return [
      ...quotas.flatMap(([words, name]) => [
        noted(`A day of 25,000 visitors: ${words}`, used(name)),
        atLeast(`Visitors a day, by ${words}`, fitting(name, QUOTAS[name]), VISITORS_A_DAY),
      ]),
      noted("A day of 25,000 visitors: the chip's messages", used("messages")),
      noted(
        "Visitors a day, if each message is an object request",
        fitting("objectRequestsAndMessages", QUOTAS.objectRequests),
      ),
      exactly("Visits counted meanwhile", await counted(), GAPS),
    ];
  } finally {
    client.close();
    await system.stop();
  }
}

/** What a visitor with an empty cache is billed, and so where the Free plan ends. */
export async function measureCost(): Promise<Figure[]> {
  const { firstScreen, wholePage } = await readHomePage();
  return [
    atMost("Billed requests for the first screen", firstScreen.length, 2),
    atMost("Billed requests for the whole home page", wholePage.length, 4),
    ...(await meter(wholePage)),
  ];
}
