import { type BoardSpec, ESP32 } from "../../common/boards.ts";
import { Attachments } from "./attachments.ts";
import { Bus } from "./bus.ts";
import { Timekeeper } from "./clock.ts";
import { defaultConditions } from "./conditions.ts";
import { ConsolePort } from "./console.ts";
import { LanPort } from "./lan-port.ts";
import { LinkMeter } from "./link-meter.ts";
import { Pins } from "./pins.ts";
import type { Traffic } from "./reports.ts";
import { Slots } from "./slots.ts";

const SERIAL_LOG_LINES = 200;

export interface HardwareOptions {
  readonly spec?: BoardSpec;
  readonly cardFolder: string;
  readonly flashFolder: string;
  readonly builtIn: ReadonlyMap<string, Uint8Array>;
  readonly onPrint?: (line: string) => void;
}

/** Everything about the simulated board that outlasts a boot. */
export class Hardware {
  readonly spec: BoardSpec;
  readonly cardFolder: string;
  readonly flashFolder: string;
  readonly builtIn: ReadonlyMap<string, Uint8Array>;
  readonly conditions = defaultConditions();
  readonly time = new Timekeeper();
  readonly bus = new Bus(this.conditions, this.time);
  readonly pins: Pins;
  readonly attachments = new Attachments(this);
  readonly slots: Slots;
  readonly console = new ConsolePort();
  readonly lanPort = new LanPort();
  readonly link = new LinkMeter();
  readonly cardTraffic: Traffic = { bytesRead: 0, bytesWritten: 0, writes: 0 };
  readonly flashTraffic: Traffic = { bytesRead: 0, bytesWritten: 0, writes: 0 };
  /** The latest lines of the serial console. */
  readonly serialLog: string[] = [];
  /** Where every uplink leads, such as `ws://127.0.0.1:8787`. */
  uplinkOrigin = "";
  readonly #onPrint: ((line: string) => void) | undefined;
  readonly #watchers = new Set<() => void>();

  constructor(options: HardwareOptions) {
    this.spec = options.spec ?? ESP32;
    this.pins = new Pins(this.spec);
    this.slots = new Slots(this.spec);
    this.cardFolder = options.cardFolder;
    this.flashFolder = options.flashFolder;
    this.builtIn = options.builtIn;
    this.#onPrint = options.onPrint;
  }

  /** Calls `watcher` when the conditions or the radio change, until the returned function is called. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  announceChange(): void {
    for (const watcher of [...this.#watchers]) watcher();
  }

  print(line: string): void {
    if (this.serialLog.push(line) > SERIAL_LOG_LINES) this.serialLog.shift();
    this.#onPrint?.(line);
    this.console.onOutput?.(Buffer.from(`${line}\r\n`));
  }
}
