import { useEffect, useRef } from "preact/hooks";
import { getJson, post, Refusal } from "./api.ts";
import { confirmFirst } from "./dialog.tsx";
import { type Loaded, useJson } from "./loading.tsx";
import { type Progress, pollUntil, refresh, runTask } from "./tasks.tsx";

export const INFO_URL = "/admin/info";
const INFO_INTERVAL_MS = 5000;
const RESTART_PATIENCE_MS = 120_000;

export interface ChipInfo {
  readonly firmware: string;
  readonly chip_model: string;
  readonly hostname: string;
  readonly mac_address: string | null;
  readonly local_ip: string | null;
  readonly rssi: number | null;
  readonly free_heap: number;
  readonly min_free_heap: number;
  readonly last_reset: string;
  readonly uptime_ms: number;
  readonly time: string;
  readonly storage: "card" | "flash" | "none";
  readonly pending_guestbook: number;
  readonly app_problems: number;
  readonly worker_configured: boolean;
  readonly worker_connected: boolean;
  readonly worker_reconnects: number;
  readonly worker_last_failure: string;
  readonly health_heap: readonly number[];
  readonly health_rssi: readonly (number | null)[];
}

/** What every section is given. */
export interface SectionProps {
  readonly info: Loaded<ChipInfo>;
  /** What follows the section's id in the address, such as `/www/photos`. */
  readonly rest: string;
}

const WATCHED = ["storage", "pending_guestbook", "worker_connected"] as const;

/** Polls the chip. Whenever what is on screen may have gone out of date, that is read again. */
export function useChipInfo(): Loaded<ChipInfo> {
  const info = useJson<ChipInfo>(INFO_URL, INFO_INTERVAL_MS);
  const last = useRef(info);
  useEffect(() => {
    const { data: before, error: wasAway } = last.current;
    last.current = info;
    const now = info.error ? undefined : info.data;
    if (!now) return;
    const hasChanged =
      before && (now.uptime_ms < before.uptime_ms || WATCHED.some((key) => now[key] !== before[key]));
    if (wasAway || hasChanged) refresh();
  }, [info.data, info.error]);
  useEffect(() => {
    // The owner may have been away to push files. A refused password is not tried again.
    const onReturn = (): void => void (document.hidden || last.current.error || refresh());
    document.addEventListener("visibilitychange", onReturn);
    return () => document.removeEventListener("visibilitychange", onReturn);
  }, []);
  return info;
}

/** Whether the chip has booted since `sinceMs`, a time on `performance.now()`. */
export async function hasRestarted(sinceMs: number): Promise<boolean> {
  const elapsedMs = performance.now() - sinceMs;
  try {
    return (await getJson<ChipInfo>(INFO_URL)).uptime_ms < elapsedMs;
  } catch (error) {
    // Only a chip that has read new settings turns the old password down.
    return error instanceof Refusal && error.status === 401;
  }
}

export async function waitForRestart(progress: Progress, sinceMs: number): Promise<void> {
  progress.report("Waiting for the chip to come back");
  const giveUp = "The chip has not come back at this address. Its display shows where it is now.";
  await pollUntil(() => hasRestarted(sinceMs), RESTART_PATIENCE_MS, giveUp);
}

export async function restart(progress: Progress): Promise<string> {
  const sinceMs = performance.now();
  await post("/admin/reboot");
  await waitForRestart(progress, sinceMs);
  return "The chip has restarted.";
}

export async function askToRestart(): Promise<void> {
  const consequence = "The site is away for some seconds. Counters are saved first.";
  if (await confirmFirst("Restart the chip?", consequence, "Restart")) await runTask("Restarting", restart);
}
