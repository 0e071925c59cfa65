import type { Clock } from "../common/clock.ts";

const POLL_MS = 4;
let time = Date.now() + 86_400_000;

/**
 * Stands still until a test moves it, and starts a day ahead so that no alarm fires by itself. Its timers
 * poll, because a callback has to run in the object that set it.
 */
export const testClock: Clock = {
  now: () => time,
  after(delayMs, callback) {
    const dueAt = time + delayMs;
    const timer = setInterval(() => {
      if (time < dueAt) return;
      clearInterval(timer);
      callback();
    }, POLL_MS);
    return () => clearInterval(timer);
  },
};

export function advance(ms: number): void {
  time += ms;
}
