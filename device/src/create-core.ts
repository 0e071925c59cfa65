import { parseTimeZone } from "../common/time/time-zone.ts";
import type { LoadedConfig } from "./base/config/load-config.ts";
import type { Core } from "./base/core.ts";
import { ErrorLog } from "./base/error-log.ts";
import { Lifecycle } from "./base/lifecycle.ts";
import { SharedCard, SharedVolume } from "./base/storage/shared-volume.ts";
import { Storage } from "./base/storage/storage.ts";
import { LocalClock } from "./base/time/local-clock.ts";
import { Timers } from "./base/timers.ts";
import type { Board } from "./board.ts";
import { Link } from "./net/link/link.ts";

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
