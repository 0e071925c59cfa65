import { createHash, randomFillSync } from "node:crypto";
import { ESP32 } from "../../common/boards.ts";
import { DEFAULT_CONFIG } from "../../common/config/keys.ts";
import { ErrorLog } from "../base/error-log.ts";
import { Lifecycle } from "../base/lifecycle.ts";
import { Storage } from "../base/storage/storage.ts";
import { LocalClock } from "../base/time/local-clock.ts";
import { Timers } from "../base/timers.ts";
import { ManualClock } from "./manual-clock.ts";
import { MemoryVolume } from "./memory-volume.ts";

/** A board in memory. `parts` adds or replaces whole members, such as `network` or `io`. */
export function createTestBoard({ card = new MemoryVolume(), now = "2026-04-20T09:00:00Z", ...parts } = {}) {
  const pins = {};
  const system = {
    model: "test",
    resetReason: "power-on",
    printed: [],
    restarts: 0,
    freeHeapBytes: 100_000,
    health: () => ({
      freeHeapBytes: system.freeHeapBytes,
      lowestHeapBytes: system.freeHeapBytes,
      totalHeapBytes: 200_000,
      chipTemperatureC: 50,
    }),
    print: (line) => system.printed.push(line),
    openConsole: () => ({ read: () => 0, write() {} }),
    restart: () => system.restarts++,
  };
  return {
    spec: ESP32,
    clock: new ManualClock(now),
    card,
    flash: new MemoryVolume(),
    builtIn: new MemoryVolume(),
    wifi: { status: () => ({ address: "192.168.1.20", mac: "02:00:00:00:00:01", rssi: -58 }) },
    io: {
      pins,
      openOutput(pin, initial) {
        pins[pin] = initial;
        return { write: (value) => Object.assign(pins, { [pin]: value }), close() {} };
      },
    },
    crypto: { createHash, fillRandom: randomFillSync },
    system,
    ...parts,
  };
}

/** A link that is up and records what features tell it. */
function createRecordingLink() {
  const link = {
    isConfigured: true,
    isUp: true,
    listeners: [],
    events: [],
    changes: [],
    withdrawals: [],
    watch: (listener) => link.listeners.push(listener),
    sendEvent: (name, data) => link.isUp && link.events.push({ name, data }) > 0,
    announceChange: (prefix) => link.changes.push(prefix),
    withdraw: (prefix) => link.withdrawals.push(prefix),
  };
  return link;
}

/** The real core on a board in memory. Build the features under test, then call `mount()` as boot does. */
export function createTestCore({ config = {}, zone = { offsetSecondsAt: () => 0 }, link, ...parts } = {}) {
  const board = createTestBoard(parts);
  const time = new LocalClock(board.clock, zone);
  const storage = new Storage(board.card, true);
  const log = new ErrorLog(board, storage, time);
  return {
    board,
    config: { ...DEFAULT_CONFIG, ...config },
    log,
    timers: new Timers(board.clock, log),
    time,
    storage,
    lifecycle: new Lifecycle(board.system, log),
    link: link ?? createRecordingLink(),
    mount: () => storage.mounted((error) => log.failure("card", error)),
  };
}
