import { setImmediate } from "node:timers/promises";
import type { Engine } from "../../device/sim/board/engine.ts";
import type { Board, TimerId } from "../../device/src/board.ts";

const STEP_MS = 5000;

interface Timer {
  readonly callback: () => void;
  readonly dueMs: number;
  id?: TimerId;
}

export interface SkippingEngine extends Engine {
  /** Moves the running firmware's monotonic time on, firing its timers. A restart ends the skip. */
  skip(ms: number): Promise<void>;
}

/** An engine whose minutes need not be sat out. `adapt` may change the board that each boot gets. */
export function withSkips(engine: Engine, adapt = (board: Board) => board): SkippingEngine {
  let skip = async (_ms: number) => {};
  return {
    name: engine.name,
    skip: (ms) => skip(ms),
    run(board, boot, app) {
      const real = board.clock;
      const timers = new Set<Timer>();
      let skippedMs = 0;
      const monotonicMs = () => real.monotonicMs() + skippedMs;
      function clearTimeout(handle: TimerId) {
        const timer = handle as Timer;
        timers.delete(timer);
        real.clearTimeout(timer.id as TimerId);
      }
      function arm(timer: Timer) {
        timer.id = real.setTimeout(() => {
          timers.delete(timer);
          timer.callback();
        }, timer.dueMs - monotonicMs());
        timers.add(timer);
        return timer;
      }
      skip = async (ms) => {
        for (let left = ms; left > 0 && boot.isAlive; left -= STEP_MS) {
          skippedMs += Math.min(left, STEP_MS);
          for (const timer of [...timers]) {
            clearTimeout(timer);
            arm(timer);
          }
          await setImmediate();
        }
      };
      const setTimeout = (callback: () => void, delayMs: number) =>
        arm({ callback, dueMs: monotonicMs() + delayMs });
      return engine.run(
        adapt({ ...board, clock: { ...real, monotonicMs, setTimeout, clearTimeout } }),
        boot,
        app,
      );
    },
  };
}
