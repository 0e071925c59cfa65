import { setTimeout as sleep } from "node:timers/promises";
import { noise } from "../test/support/noise.ts";
import { type System, type SystemOptions, startSystem } from "../test/support/system.ts";

export const SLOW_LINK = { linkBytesPerSecond: 200_000 };
export const FAR_LINK = { ...SLOW_LINK, linkRoundTripMs: 50 };
const PATIENCE_MS = 120_000;

export async function withSystem<T>(options: SystemOptions, use: (system: System) => Promise<T>): Promise<T> {
  const system = await startSystem(options);
  try {
    return await use(system);
  } finally {
    await system.stop();
  }
}

/** Returns false if the condition has not come about in time. */
export async function waitUntil(
  isMet: () => boolean | Promise<boolean>,
  limitMs = PATIENCE_MS,
): Promise<boolean> {
  for (const deadlineMs = performance.now() + limitMs; performance.now() < deadlineMs; await sleep(100)) {
    if (await isMet()) return true;
  }
  return false;
}

/** Waits until the firmware has imported its card. */
export async function waitForImport(system: System): Promise<void> {
  const isAnswered = async (path: string): Promise<boolean> => {
    // The chip may close a kept connection just as it is used again.
    const response = await system.lan(path).catch(() => undefined);
    await response?.arrayBuffer();
    return response?.ok ?? false;
  };
  const isReady = async (): Promise<boolean> =>
    (await isAnswered("/guestbook/entries")) && (await isAnswered("/history.json"));
  if (!(await waitUntil(isReady, 5 * PATIENCE_MS))) throw new Error("The card was not imported in time");
}

export async function visitsCounted(system: System): Promise<number> {
  return ((await (await system.lan("/stats")).json()) as { visitors: number }).visitors;
}

export async function backupStatus(
  system: System,
): Promise<{ running: boolean; last_error: string; r2_committed_files: number }> {
  return (await (await system.admin("/admin/backup-status")).json()) as Awaited<
    ReturnType<typeof backupStatus>
  >;
}

/** Each call puts a new file on the card, so that the edge has no copy of it. */
export function coldFile(system: System, bytes: number): string {
  const path = `/${crypto.randomUUID()}.png`;
  system.writeCard(`/www${path}`, noise(bytes));
  return path;
}

export async function download(system: System, path: string): Promise<{ firstMs: number; lastMs: number }> {
  const startMs = performance.now();
  const response = await system.visit(path);
  if (!response.ok || !response.body) throw new Error(`${path}: HTTP ${response.status}`);
  let firstMs = 0;
  for await (const _piece of response.body) firstMs ||= performance.now() - startMs;
  return { firstMs, lastMs: performance.now() - startMs };
}
