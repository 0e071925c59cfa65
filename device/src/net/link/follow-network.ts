import type { TimeSync } from "../time/time-sync.ts";
import type { Station } from "../wifi/station.ts";
import type { PublicSite } from "./connection.ts";
import type { Link } from "./link.ts";

/** Links whenever there is a network. The first attempt also waits for the time, which certificates need. */
export function followNetwork(
  link: Link,
  site: PublicSite,
  station: Pick<Station, "watch">,
  timeSync: Pick<TimeSync, "whenReady">,
): void {
  station.watch({
    onJoined: () => timeSync.whenReady(() => link.start(site)),
    onLost: () => link.drop("no Wi-Fi"),
  });
}
