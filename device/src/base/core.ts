import type { Config } from "../../common/config/keys.ts";
import type { Board } from "../board.ts";
import type { EdgeLink } from "./edge-link.ts";
import type { ErrorLog } from "./error-log.ts";
import type { Lifecycle } from "./lifecycle.ts";
import type { Storage } from "./storage/storage.ts";
import type { LocalClock } from "./time/local-clock.ts";
import type { Timers } from "./timers.ts";

/** What most features stand on. One shared object costs each of them one slot; they `Pick` what they use. */
export interface Core {
  readonly board: Board;
  readonly config: Config;
  readonly log: ErrorLog;
  readonly timers: Timers;
  readonly time: LocalClock;
  readonly storage: Storage;
  readonly lifecycle: Lifecycle;
  readonly link: EdgeLink;
}
