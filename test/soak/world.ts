import type { Boot } from "../../device/sim/board/boot.ts";
import { Chip } from "../../device/sim/board/chip.ts";
import { Hardware } from "../../device/sim/board/hardware.ts";
import { applySettings, type Settings } from "../../device/sim/workbench/settings.ts";
import type { Board, Clock } from "../../device/src/board.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { FakeNetwork } from "../../device/src/testing/fake-network.ts";
import { MemoryVolume } from "../../device/src/testing/memory-volume.ts";
import { CardSlot } from "./card.ts";
import { Cloud } from "./platform/cloud.ts";
import { installWorkerGlobals } from "./platform/globals.ts";
import type { Worker } from "./platform/worker.ts";
import { Random } from "./random.ts";
import type { Timeline } from "./timeline.ts";
import { MemoryUplink, type UplinkTap } from "./uplink.ts";

export const TIME_ZONE = "America/Denver";
const KEY = "0123456789abcdef".repeat(4);
const ADMIN_PASSWORD = "a long soak";
const CONFIG = `wifi_ssid=simulated\nwifi_pass=simulated\nadmin_user=admin\nadmin_pass=${ADMIN_PASSWORD}
worker_url=localhost\nworker_key=${KEY}\ntimezone=${TIME_ZONE}\n`;
const VARS = {
  WORKER_SECRET: KEY,
  SMTP2GO_KEY: "simulated",
  NOTIFY_EMAIL: "owner@example.com",
  NOTIFY_FROM: "chipsite@example.com",
};

/** The firmware's polls, of sensors, card, clock and link, wait between these two. */
const SHORTEST_POLL_MS = 250;
const LONGEST_POLL_MS = 5000;
const LAN_TRIP_MS = 5;
const PATIENCE_MS = 60_000;

export interface Answer {
  /** 0 if no whole answer came. */
  readonly status: number;
  readonly text: string;
  readonly servedBy?: string | null;
}

const NO_ANSWER: Answer = { status: 0, text: "" };

export interface WorldOptions {
  readonly timeline: Timeline;
  readonly worker: Worker;
  readonly seed: number;
  /** An empty folder, for the chip's flash. */
  readonly folder: string;
  /** Polls fire late, on a multiple of this. */
  readonly pollMs: number;
}

export interface Watcher extends Partial<UplinkTap> {
  /** Something happens at which a fault may strike: a change of the card, a message or a call to R2. */
  onStep?(): void;
  onBootEnded?(isPowerCut: boolean): void;
  onRelayRestarted?(): void;
  onPrint?(line: string): void;
}

export function blankCard(files: Record<string, string | Uint8Array> = {}): MemoryVolume {
  return new MemoryVolume({ "/config.txt": CONFIG, ...files });
}

/** The real firmware on the simulator's board and the real Worker, joined in memory on one timeline. */
export class World {
  readonly timeline: Timeline;
  readonly hardware: Hardware;
  readonly chip: Chip;
  readonly cloud: Cloud;
  readonly slot = new CardSlot(blankCard());
  readonly watchers = new Set<Watcher>();
  uplink: MemoryUplink | undefined;
  #lan: FakeNetwork | undefined;
  readonly #random: Random;
  readonly #pollMs: number;

  constructor({ timeline, worker, seed, folder, pollMs }: WorldOptions) {
    this.timeline = timeline;
    this.#random = new Random(`${seed} machines`);
    this.#pollMs = pollMs;
    const onPrint = (line: string): void => this.#tell((watcher) => watcher.onPrint?.(line));
    this.hardware = new Hardware({ cardFolder: folder, flashFolder: folder, builtIn: new Map(), onPrint });
    this.chip = new Chip(this.hardware, { name: "soak", run: (board, boot) => this.#boot(board, boot) });
    installWorkerGlobals(this.#random);
    this.cloud = new Cloud(timeline, worker, VARS);
    this.cloud.onBucketCall = this.slot.onChange = () => this.#tell((watcher) => watcher.onStep?.());
  }

  /** Today on the chip, by the time that it is told. */
  get today(): string {
    return new Date(this.hardware.time.sourceMs()).toLocaleDateString("sv", { timeZone: TIME_ZONE });
  }

  set(settings: Settings): void {
    applySettings(this.hardware, this.chip, settings);
  }

  restartRelay(): void {
    this.cloud.restart();
    this.#tell((watcher) => watcher.onRelayRestarted?.());
  }

  anyAddress(): string {
    return `198.18.${this.#random.below(256)}.${this.#random.below(256)}`;
  }

  /** A visitor's request, through the Worker. With a form it is a POST. It follows a link on the site, unless `reader` says otherwise. */
  visit(
    path: string,
    form?: Record<string, string>,
    address = this.anyAddress(),
    reader: Record<string, string> = { referer: "http://localhost/" },
  ): Promise<Answer> {
    const headers = {
      ...reader,
      "cf-connecting-ip": address,
      "cf-ipcountry": this.#random.pick(["US", "DE", "NZ", "BR", "JP", "XX"]),
    };
    const post = form && { method: "POST", body: new URLSearchParams(form) };
    const { promise, resolve } = Promise.withResolvers<Answer>();
    const timer = this.timeline.after(PATIENCE_MS, () => resolve(NO_ANSWER));
    this.cloud
      .fetch(path, { headers, ...post })
      .then(async (response) =>
        resolve({
          status: response.status,
          text: await response.text(),
          servedBy: response.headers.get("x-served-by"),
        }),
      )
      .catch(() => resolve(NO_ANSWER));
    return promise.finally(() => this.timeline.cancel(timer));
  }

  /** The owner's request, on the LAN. With a form, or a file's text, it is a POST. */
  async admin(path: string, form?: Record<string, string> | string): Promise<Answer> {
    const { stack } = this.chip;
    if (!stack?.radio.isReachable || !this.#lan) return NO_ANSWER;
    const body = typeof form === "string" ? form : String(new URLSearchParams(form));
    const login = Buffer.from(`admin:${ADMIN_PASSWORD}`).toString("base64");
    const head = `${form ? "POST" : "GET"} ${path} HTTP/1.0\r\nauthorization: Basic ${login}`;
    const socket = this.#lan.admitClient().send(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
    for (let waitedMs = 0; waitedMs < PATIENCE_MS; waitedMs += LAN_TRIP_MS) {
      await this.timeline.sleep(LAN_TRIP_MS);
      if (!stack.boot.isAlive) break;
      if (!socket.closed) continue;
      const response = Buffer.from(socket.received, "latin1").toString();
      return {
        status: Number(response.slice(9, 12)),
        text: response.slice(response.indexOf("\r\n\r\n") + 4),
      };
    }
    return NO_ANSWER;
  }

  /** For when nothing is wrong with the chip: throws unless it answers. */
  async read<Json>(path: string): Promise<Json> {
    const { status, text } = await this.admin(path);
    if (status !== 200) throw new Error(`${path} answered ${status}: ${text}`);
    return JSON.parse(text);
  }

  /** Waits until `isReached`, and throws after `limitMs`. */
  async until(what: string, limitMs: number, isReached: () => boolean | Promise<boolean>): Promise<void> {
    for (const endMs = this.timeline.nowMs + limitMs; !(await isReached()); await this.timeline.sleep(5000)) {
      if (this.timeline.nowMs > endMs) throw new Error(`Waited in vain for ${what}.`);
    }
  }

  #boot(board: Board, boot: Boot): object {
    const { stack } = this.chip;
    if (!stack) throw new Error("The chip is not booting.");
    const lan = new FakeNetwork();
    this.#lan = lan;
    boot.hold(() => {
      this.#lan = this.uplink = undefined;
      const isPowerCut = this.slot.card.powerLost;
      this.#tell((watcher) => watcher.onBootEnded?.(isPowerCut));
    });
    const onMessage = (message: Uint8Array, isForChip: boolean): void =>
      this.#tell((watcher) => {
        watcher.onMessage?.(message, isForChip);
        watcher.onStep?.();
      });
    startFirmware({
      ...board,
      card: this.slot.cardForBoot(),
      clock: this.#withLatePolls(board.clock),
      crypto: { ...board.crypto, fillRandom: (into) => into.set(this.#random.bytes(into.length)) },
      network: {
        ...board.network,
        listen: (port, accept) => lan.listen(port, accept),
        openUplink: ({ path }, listener) => {
          this.uplink = new MemoryUplink(stack, this.cloud, path, listener, { onMessage });
          return this.uplink;
        },
      },
    });
    return {};
  }

  #withLatePolls(clock: Clock): Clock {
    const setTimeout: Clock["setTimeout"] = (callback, delayMs) => {
      const { nowMs } = this.timeline;
      const isPoll = delayMs >= SHORTEST_POLL_MS && delayMs <= LONGEST_POLL_MS;
      const lateMs = Math.ceil((nowMs + delayMs) / this.#pollMs) * this.#pollMs - nowMs;
      return clock.setTimeout(callback, isPoll ? lateMs : delayMs);
    };
    return { ...clock, setTimeout };
  }

  #tell(notify: (watcher: Watcher) => void): void {
    for (const watcher of this.watchers) notify(watcher);
  }
}
