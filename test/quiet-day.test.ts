import { expect, onTestFinished, test } from "vitest";
import { SILENCE_TIMEOUT_MS, STATS_INTERVAL_MS } from "../shared/src/limits.ts";
import { QUOTAS, startMetered } from "./support/metered.ts";

const HOUR_MS = 3_600_000;
/** An hour, scaled up to a day, overstates the backup 24 times. `QUIET_HOURS=24` gives the figures in the docs. */
const HOURS = Number(process.env.QUIET_HOURS ?? 1);
/** Half of the silence that either end of the link allows. */
const STEP_MS = SILENCE_TIMEOUT_MS / 2;

test(
  "a day with no visitors, and a backup, uses under a fifth of each Free-plan quota",
  async () => {
    const start = `${new Date().toISOString().slice(0, 10)}T03:45:00Z`;
    const { system, backupStatus, pass } = await startMetered(start, HOURS >= 24);
    onTestFinished(() => system.stop());
    await expect.poll(() => system.state().link.up).toBe(true);

    let used;
    const endMs = Date.parse(start) + HOURS * HOUR_MS;
    while (system.hardware.time.wallMs() < endMs) used = await pass(STEP_MS);
    if (HOURS >= 24) console.log(used, await backupStatus());

    expect(await backupStatus()).toMatchObject({ r2_committed_date: start.slice(0, 10), last_error: "" });
    // One link throughout, with every push, every liveness check and the weather.
    expect(used.workerRequests).toBe(1);
    expect(used.beats).toBeGreaterThan((0.9 * HOURS * HOUR_MS) / STATS_INTERVAL_MS);
    expect(used.alarms).toBeGreaterThanOrEqual(HOURS * 59);
    expect(used.outsideCalls).toBeGreaterThanOrEqual(HOURS);
    expect(system.edge.standIns.mails.filter(({ subject }) => !subject.includes("guestbook"))).toEqual([]);
    for (const [name, quota] of Object.entries(QUOTAS)) {
      expect(used[name], name).toBeGreaterThan(0);
      expect((used[name] * 24) / HOURS, name).toBeLessThan(quota / 5);
    }
  },
  Math.max(HOURS, 1) * 120_000,
);
