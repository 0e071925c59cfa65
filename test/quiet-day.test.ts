import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { loadWorker } from "../device/host/build/worker.ts";
import { nodeEngine } from "../device/sim/board/engine.ts";
import { startFirmware } from "../device/src/firmware.ts";
import { decodeFrames, decodeJsonPayload, encodeJsonFrame, FrameType } from "../shared/src/frames.ts";
import { SILENCE_TIMEOUT_MS, STATS_INTERVAL_MS } from "../shared/src/limits.ts";
import { withSkips } from "./support/skipping-engine.ts";
import { startSystem } from "./support/system.ts";

const METERED_WORKER = fileURLToPath(new URL("../worker/src/testing/metered-worker.ts", import.meta.url));
const TICK_FRAME = 254;
const HOUR_MS = 3_600_000;
/** An hour, scaled up to a day, overstates the backup 24 times. `QUIET_HOURS=24` gives the figures in the docs. */
const HOURS = Number(process.env.QUIET_HOURS ?? 1);
/** Half of the silence that either end of the link allows. */
const STEP_MS = SILENCE_TIMEOUT_MS / 2;
const MESSAGES_A_REQUEST = 20;
/** The Free plan's, for a day. R2's are a month's, over 31. */
const QUOTAS = {
  workerRequests: 100_000,
  objectRequests: 100_000,
  rowsWritten: 100_000,
  rowsRead: 5_000_000,
  bucketWrites: 1_000_000 / 31,
  bucketReads: 10_000_000 / 31,
};

/** The real firmware, whose link also carries its time to the metered relay and the relay's counts back. */
function tickingChip() {
  let uplink;
  let onUsage;
  const chip = {
    /** The chip has called a service since this was last cleared. */
    hasCalled: false,
    engine: withSkips(nodeEngine(startFirmware), (board) => {
      function openUplink(options, listener) {
        const tapped = {};
        for (const name of ["onOpen", "onWritable", "onClosed"]) tapped[name] = listener[name].bind(listener);
        tapped.onMessage = (message) => {
          const [{ type, payload }] = decodeFrames(message);
          if (type >= FrameType.request) chip.hasCalled = true;
          return type === TICK_FRAME ? onUsage(decodeJsonPayload(payload)) : listener.onMessage(message);
        };
        uplink = board.network.openUplink(options, tapped);
        return uplink;
      }
      return { ...board, network: { ...board.network, openUplink } };
    }),
    async tick(now) {
      const frame = encodeJsonFrame(TICK_FRAME, 0, { now });
      while (uplink.writable < frame.length) await setImmediate();
      uplink.send(frame);
      return new Promise((resolve) => {
        onUsage = resolve;
      });
    },
  };
  return chip;
}

test(
  "a day with no visitors, and a backup, uses under a fifth of each Free-plan quota",
  async () => {
    const chip = tickingChip();
    const start = `${new Date().toISOString().slice(0, 10)}T03:45:00Z`;
    const system = await startSystem({
      engine: chip.engine,
      worker: await loadWorker(METERED_WORKER),
      vars: { START: start },
      settings: { clock: start },
      config: { timezone: "UTC", latitude: 51.48, longitude: 0 },
      demo: HOURS >= 24,
      // That would ask for `/ping`, as a visitor.
      waitsForLink: false,
    });
    onTestFinished(() => system.stop());
    await expect.poll(() => system.state().link.up).toBe(true);
    const { time } = system.hardware;
    const backupStatus = async () => (await system.admin("/admin/backup-status")).json();

    let counts;
    for (const endMs = Date.parse(start) + HOURS * HOUR_MS; time.wallMs() < endMs; ) {
      time.step(time.wallMs() + STEP_MS);
      await chip.engine.skip(STEP_MS);
      // A backup runs in real time, as its streams would time out otherwise.
      do counts = await chip.tick(time.wallMs());
      while (chip.hasCalled && (await backupStatus()).running);
      chip.hasCalled = false;
    }

    const objectRequests =
      counts.objectCalls + counts.alarms + Math.ceil(counts.messages / MESSAGES_A_REQUEST);
    const used = { ...counts, objectRequests };
    if (HOURS >= 24) console.log(used, await backupStatus());

    expect(await backupStatus()).toMatchObject({ r2_committed_date: start.slice(0, 10), last_error: "" });
    // One link throughout, with every push, every liveness check and the weather.
    expect(counts.workerRequests).toBe(1);
    expect(counts.beats).toBeGreaterThan((0.9 * HOURS * HOUR_MS) / STATS_INTERVAL_MS);
    expect(counts.alarms).toBeGreaterThanOrEqual(HOURS * 59);
    expect(counts.outsideCalls).toBeGreaterThanOrEqual(HOURS);
    expect(system.edge.standIns.mails.filter(({ subject }) => !subject.includes("guestbook"))).toEqual([]);
    for (const [name, quota] of Object.entries(QUOTAS)) {
      expect(used[name], name).toBeGreaterThan(0);
      expect((used[name] * 24) / HOURS, name).toBeLessThan(quota / 5);
    }
  },
  Math.max(HOURS, 1) * 120_000,
);
