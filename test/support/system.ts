import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Simulator, type SimulatorOptions, startSimulator } from "../../device/sim/simulator.ts";
import { BROWSER_AGENT } from "./agent.ts";
import { type EventStream, readEvents } from "./event-stream.ts";

const WAIT_TIMEOUT_MS = 60_000;

export interface SystemOptions extends Partial<SimulatorOptions> {
  /** Put on the card before the first boot, by paths such as `/www/big.bin`. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** False for a system that is not expected to link. */
  readonly waitsForLink?: boolean;
  /** Unless true, `stop` throws if the firmware has crashed. */
  readonly mayCrash?: boolean;
}

export interface VisitInit extends RequestInit {
  /** A new one for every request unless given, so that no test runs into the rate limit by chance. */
  readonly address?: string;
  readonly country?: string;
}

export interface System extends Simulator {
  /** What the chip and the Worker have printed. */
  readonly log: readonly string[];
  /** Asks the public site, through the Worker. Redirects are not followed. */
  visit(path: string, init?: VisitInit): Promise<Response>;
  /** Asks the chip's own server. */
  lan(path: string, init?: RequestInit): Promise<Response>;
  /** Asks the chip's own server with the admin's login. */
  admin(path: string, init?: RequestInit): Promise<Response>;
  /** Opens `/_stream`. */
  watch(init?: VisitInit): Promise<EventStream>;
  /** Where a path of the card lies on this computer. */
  cardPath(path: string): string;
  writeCard(path: string, content: string | Uint8Array): void;
  /** Waits until both the chip and the Worker see the link as up, or as down. */
  waitForLink(isUp?: boolean): Promise<void>;
  /** Cuts the power, restores it and waits for the link. */
  powerCycle(): Promise<void>;
}

let visitorCount = 0;

/** An address from the range set aside for benchmarks that this test file has not used. */
export function freshAddress(): string {
  visitorCount++;
  return `198.${18 + ((visitorCount >> 16) & 1)}.${(visitorCount >> 8) & 255}.${visitorCount & 255}`;
}

function ask(url: string, init: RequestInit, defaults: Record<string, string> = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  for (const [name, value] of Object.entries(defaults)) if (!headers.has(name)) headers.set(name, value);
  return fetch(url, { redirect: "manual", ...init, headers });
}

function writeFile(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/**
 * Starts the whole system on free ports, in a temporary folder unless `dataFolder` is given, and waits for
 * the link. `set` and `state` are the workbench's calls, made directly. Static assets are left out unless asked
 * for, as Miniflare then puts two Workers of its own in every request's way.
 */
export async function startSystem(options: SystemOptions = {}): Promise<System> {
  const dataFolder = options.dataFolder ?? mkdtempSync(join(tmpdir(), "chipsite-"));
  const cardPath = (path: string) => join(dataFolder, "card", path);
  for (const [path, content] of Object.entries(options.files ?? {})) writeFile(cardPath(path), content);
  const log: string[] = [];
  const onLog = (source: string, line: string) => void log.push(`[${source}] ${line}`);
  const simulator = await startSimulator({ onLog, hasStaticAssets: false, ...options, dataFolder });
  const { urls, config } = simulator;
  const authorization = `Basic ${Buffer.from(`${config.admin_user}:${config.admin_pass}`).toString("base64")}`;

  async function isLinkedAtEdge() {
    const response = await system.visit("/ping");
    await response.arrayBuffer();
    return response.ok;
  }

  const system: System = {
    ...simulator,
    log,
    cardPath,
    writeCard: (path, content) => writeFile(cardPath(path), content),
    visit: (path, { address = freshAddress(), country = "NZ", ...init } = {}) =>
      ask(urls.site + path, init, {
        "cf-connecting-ip": address,
        "cf-ipcountry": country,
        "user-agent": BROWSER_AGENT,
      }),
    lan: (path, init = {}) => ask(urls.lan + path, init),
    admin: (path, init = {}) => ask(urls.lan + path, init, { authorization }),
    watch: async (init) => readEvents(await system.visit("/_stream", init)),
    async waitForLink(isUp = true) {
      const deadlineMs = performance.now() + WAIT_TIMEOUT_MS;
      while (simulator.hardware.link.isUp !== isUp || (await isLinkedAtEdge()) !== isUp) {
        if (performance.now() > deadlineMs) {
          throw new Error(`The link did not go ${isUp ? "up" : "down"}:\n${log.slice(-40).join("\n")}`);
        }
        await sleep(10);
      }
    },
    async powerCycle() {
      simulator.set({ power: false });
      simulator.set({ power: true });
      await system.waitForLink();
    },
    async stop() {
      await simulator.stop();
      if (!options.dataFolder) rmSync(dataFolder, { recursive: true, force: true, maxRetries: 3 });
      const { lastCrash } = simulator.chip;
      if (lastCrash && !options.mayCrash) throw new Error(`The firmware crashed: ${lastCrash}`);
    },
  };
  if (options.waitsForLink !== false) {
    await system.waitForLink().catch(async (error) => {
      await system.stop();
      throw error;
    });
  }
  return system;
}
