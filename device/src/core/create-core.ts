import type { Board } from "../board.ts";
import type { LoadedConfig } from "../config/load-config.ts";
import { Link } from "../link/link.ts";
import { SharedCard, SharedVolume } from "../storage/shared-volume.ts";
import { Storage } from "../storage/storage.ts";
import { LocalClock } from "../time/local-clock.ts";
import { parseTimeZone } from "../time/time-zone.ts";
import type { Core } from "./core.ts";
import { ErrorLog } from "./error-log.ts";
import { Lifecycle } from "./lifecycle.ts";
import { Timers } from "./timers.ts";

export function createCore(
  hardware: Board,
  { config, usesCard }: LoadedConfig,
): Core & { readonly link: Link } {
  const board = { ...hardware, card: new SharedCard(hardware.card), flash: new SharedVolume(hardware.flash) };
  const time = new LocalClock(board.clock, parseTimeZone(config.timezone));
  const storage = new Storage(usesCard ? board.card : board.flash, usesCard);
  const log = new ErrorLog(board, storage, time);
  const timers = new Timers(board.clock, log);
  const link = new Link({ board, config, log, timers, storage });
  return { board, config, time, storage, log, timers, link, lifecycle: new Lifecycle(board.system, log) };
}
