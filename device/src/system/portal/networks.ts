import type { Core } from "../../base/core.ts";
import type { WifiNetwork } from "../../board.ts";

const MAX_LISTED_NETWORKS = 16;
const SCAN_TIMEOUT_MS = 8000;

/** A radio that is still trying the saved network finds nothing, so an empty scan is repeated. */
const SCAN_TRIES = 3;
const SCAN_PAUSE_MS = 1000;

type Needs = Pick<Core, "board" | "timers">;

function scanOnce({ board, timers }: Needs): Promise<readonly WifiNetwork[]> {
  return new Promise((resolve) => {
    const timeout = timers.after(SCAN_TIMEOUT_MS, "portal", () => resolve([]));
    board.wifi.scan((networks) => {
      timeout.close();
      resolve(networks);
    });
  });
}

/** The strongest networks nearby, each name once, without hidden ones. */
export async function findNetworks(core: Needs): Promise<WifiNetwork[]> {
  let found = await scanOnce(core);
  for (let tries = 1; found.length === 0 && tries < SCAN_TRIES; tries++) {
    await core.timers.pause(SCAN_PAUSE_MS);
    found = await scanOnce(core);
  }
  return [...found]
    .sort((one, other) => other.rssi - one.rssi)
    .filter(({ ssid }, index, all) => ssid !== "" && all.findIndex((first) => first.ssid === ssid) === index)
    .slice(0, MAX_LISTED_NETWORKS);
}
