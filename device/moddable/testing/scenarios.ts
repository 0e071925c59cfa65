import { randomBytes } from "node:crypto";
import { Agent, get } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect } from "vitest";
import { ADMIN_SCENARIOS } from "../../../test/admin/heap-scenarios.ts";
import type { SystemOptions } from "../../../test/support/system.ts";
import { type SdkSystem, testChains } from "./sdk-system.ts";

/** Work under which the heap is measured. All share one system, in this order. */
export interface Scenario {
  readonly name: string;
  run(system: SdkSystem): Promise<void>;
}

const BIG_FILE = randomBytes(5 * 1024 * 1024);
const SMALL_FILE = randomBytes(6000);
const RELAY_VISITORS = 12;
const LAN_CLIENTS = 4;
const PAGES = [
  "/",
  "/stats",
  "/countries",
  "/console.json",
  "/history.json",
  "/guestbook/entries",
  "/guestbook.rss",
];

export const SYSTEM_OPTIONS: SystemOptions = { files: { "/www/big.bin": BIG_FILE } };

async function relink(system: SdkSystem, chainName: string): Promise<void> {
  const chain = testChains().find(({ name }) => name === chainName);
  if (!chain) throw new Error(`There is no test chain named ${chainName}.`);
  system.engine.credentials = chain;
  system.set({ wifi: false });
  await system.waitForLink(false);
  system.set({ wifi: true });
  await system.waitForLink();
}

async function fetchWhole(asking: Promise<Response>): Promise<Buffer> {
  const response = await asking;
  expect(response.status, response.url).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

/** Asks over one connection of its own, where `fetch` would open and abandon spare ones. Retries when busy. */
async function asLanClient(
  system: SdkSystem,
  browse: (load: (path: string) => Promise<Buffer>) => Promise<void>,
): Promise<void> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const load = (path: string): Promise<Buffer> =>
    new Promise<Buffer>((resolve, reject) => {
      get(system.urls.lan + path, { agent }, (response) => {
        if (response.statusCode === 200) resolve(buffer(response));
        else if (response.statusCode === 503) resolve(buffer(response).then(() => load(path)));
        else reject(new Error(`${path} answered ${response.statusCode} on the LAN`));
      }).on("error", reject);
    });
  await browse(load).finally(() => agent.destroy());
}

let fileCount = 0;

/**
 * A file that the edge has not seen, so that asking for it reaches the chip. Backups pass over its folder, or they
 * would chase a card that grows faster than it is read.
 */
function freshFile(system: SdkSystem): string {
  const path = `/load.tmp/${++fileCount}.bin`;
  system.writeCard(`/www${path}`, SMALL_FILE);
  return path;
}

/** Keeps visitors and LAN clients asking for pages and files until `work` is done. */
export async function underLoad(system: SdkSystem, work: () => Promise<unknown>): Promise<void> {
  let isBusy = true;
  async function keepAsking(load: (path: string) => Promise<Buffer>, turn: number): Promise<void> {
    do {
      await load(PAGES[turn++ % PAGES.length] ?? "/");
      expect((await load(freshFile(system))).equals(SMALL_FILE)).toBe(true);
    } while (isBusy);
  }
  await Promise.all([
    work().finally(() => {
      isBusy = false;
    }),
    ...Array.from({ length: RELAY_VISITORS }, (_, index) =>
      keepAsking((path) => fetchWhole(system.visit(path)), index),
    ),
    ...Array.from({ length: LAN_CLIENTS }, (_, index) =>
      asLanClient(system, (load) => keepAsking(load, index)),
    ),
  ]);
}

export const SCENARIOS: readonly Scenario[] = [
  { name: "TLS handshake, RSA", run: (system) => relink(system, "RSA") },
  { name: "TLS handshake, ECDSA", run: (system) => relink(system, "ECDSA") },
  {
    name: "relay full, 4 LAN clients, 5 MB download",
    run: (system) =>
      underLoad(system, async () => {
        expect((await fetchWhole(system.visit("/big.bin"))).equals(BIG_FILE)).toBe(true);
      }),
  },
  {
    name: "TLS handshake with 4 LAN clients",
    async run(system) {
      let isLinking = true;
      const clients = Array.from({ length: LAN_CLIENTS }, (_, turn) =>
        asLanClient(system, async (load) => {
          // Wi-Fi goes for a moment, and takes their connections with it.
          while (isLinking) await load(PAGES[turn++ % PAGES.length] ?? "/").catch(() => {});
        }),
      );
      await relink(system, "ECDSA").finally(() => {
        isLinking = false;
      });
      await Promise.all(clients);
    },
  },
  ...ADMIN_SCENARIOS,
];
