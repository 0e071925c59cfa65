import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { loadWorker } from "../../device/host/build/worker.ts";
import { nodeEngine } from "../../device/sim/board/engine.ts";
import type { Board } from "../../device/src/board.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { decodeFrames, decodeJsonPayload, encodeJsonFrame, FrameType } from "../../shared/src/frames.ts";
import { withSkips } from "./skipping-engine.ts";
import { startSystem } from "./system.ts";

const METERED_WORKER = fileURLToPath(new URL("../../worker/src/testing/metered-worker.ts", import.meta.url));
const TICK_FRAME = 254;
const MESSAGES_A_REQUEST = 20;
/** The Free plan's, for a day. R2's are a month's, over 31. */
export const QUOTAS = {
  workerRequests: 100_000,
  objectRequests: 100_000,
  rowsWritten: 100_000,
  rowsRead: 5_000_000,
  bucketWrites: 1_000_000 / 31,
  bucketReads: 10_000_000 / 31,
};

type OpenUplink = Board["network"]["openUplink"];
type Usage = Readonly<Record<string, number> & Record<"objectCalls" | "alarms" | "messages", number>>;

/** The real firmware, whose link also carries its time to the metered relay and the relay's counts back. */
function tickingChip() {
  let uplink: ReturnType<OpenUplink>;
  let onUsage: (usage: Usage) => void;
  const chip = {
    /** The chip has called a service since this was last cleared. */
    hasCalled: false,
    engine: withSkips(nodeEngine(startFirmware), (board) => {
      const openUplink: OpenUplink = (options, listener) => {
        uplink = board.network.openUplink(options, {
          onOpen: listener.onOpen.bind(listener),
          onWritable: listener.onWritable.bind(listener),
          onClosed: listener.onClosed.bind(listener),
          onMessage(message) {
            const [frame] = decodeFrames(message);
            if (frame?.type === TICK_FRAME) return onUsage(decodeJsonPayload(frame.payload) as Usage);
            // The chip's own streams have even numbers.
            if (frame && frame.type >= FrameType.request && frame.stream % 2 === 0) chip.hasCalled = true;
            listener.onMessage(message);
          },
        });
        return uplink;
      };
      return { ...board, network: { ...board.network, openUplink } };
    }),
    async tick(now: number): Promise<Usage> {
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

/** A system on one fast clock, which begins at `start`, with a Worker that counts what Cloudflare bills. */
export async function startMetered(start: string, demo: boolean) {
  const chip = tickingChip();
  const system = await startSystem({
    engine: chip.engine,
    worker: await loadWorker(METERED_WORKER),
    vars: { START: start },
    settings: { clock: start },
    config: { timezone: "UTC", latitude: 51.48, longitude: 0 },
    demo,
    // That would ask for `/ping`, as a visitor.
    waitsForLink: false,
  });
  const { time } = system.hardware;
  const backupStatus = async () =>
    (await system.admin("/admin/backup-status")).json() as Promise<{ running: boolean }>;

  /** Lets time pass, and gives all that has been used so far. */
  async function pass(ms: number): Promise<Record<string, number>> {
    time.step(time.wallMs() + ms);
    await chip.engine.skip(ms);
    let counts: Usage;
    // A backup runs in real time, as its streams would time out otherwise.
    do counts = await chip.tick(time.wallMs());
    while (chip.hasCalled && (await backupStatus()).running);
    chip.hasCalled = false;
    const calls = counts.objectCalls + counts.alarms;
    return {
      ...counts,
      objectRequests: calls + counts.messages / MESSAGES_A_REQUEST,
      objectRequestsAndMessages: calls + counts.messages,
    };
  }
  return { system, backupStatus, pass };
}
