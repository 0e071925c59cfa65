import { createServer } from "node:http";
import { resolve } from "node:path";
import type { BoardSpec } from "../common/boards.ts";
import type { AppBundle } from "../host/app/bundle-app.ts";
import { loadSite } from "../host/build/site.ts";
import { loadWorker, type WorkerBuild } from "../host/build/worker.ts";
import { startFirmware } from "../src/firmware.ts";
import { Chip } from "./board/chip.ts";
import { type Engine, nodeEngine } from "./board/engine.ts";
import { Hardware } from "./board/hardware.ts";
import { type CardConfig, pointAtSite, readBoard, readConfig } from "./card/config-file.ts";
import { type CardOptions, type Folders, prepareCard } from "./card/prepare-card.ts";
import { startEdge, type Vars } from "./edge/edge.ts";
import { checkPortIsFree, listenOnLoopback } from "./ports.ts";
import type { Controls } from "./workbench/server.ts";
import { workbench } from "./workbench/server.ts";
import { applySettings, type Settings } from "./workbench/settings.ts";
import { readState } from "./workbench/state.ts";

export const ENGINE_NAMES = ["node", "xs"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export interface SimulatorOptions extends CardOptions {
  /** Each port is any free one unless given. */
  readonly port?: number;
  readonly lanPort?: number;
  readonly workbenchPort?: number;
  /** The one that the card's `config.txt` names, unless given. */
  readonly board?: BoardSpec;
  readonly engine?: EngineName | Engine;
  /** The owner's app, as if it had been built into the image. */
  readonly app?: AppBundle;
  /** Laid over the Worker's variables, and over the secrets that it gets from the card. */
  readonly vars?: Vars;
  /** Applied before the first boot. */
  readonly settings?: Settings;
  /** Both are built from this checkout unless given. */
  readonly site?: ReadonlyMap<string, Uint8Array>;
  readonly worker?: WorkerBuild;
  /** False for a Worker without static assets, which leaves every file to the chip. */
  readonly hasStaticAssets?: boolean;
  /** Opens the Worker's debugger on a free port. */
  readonly inspects?: boolean;
  readonly onLog?: (source: "chip" | "worker" | "simulator", line: string) => void;
}

/** The Worker in workerd, the firmware on a simulated board, and the workbench, all on loopback. */
export interface Simulator extends Controls {
  readonly folders: Folders;
  /** The card's settings when the simulator started. */
  readonly config: CardConfig;
  readonly chip: Chip;
  /** Cuts the power, and frees every port and process. */
  stop(): Promise<void>;
}

type Cleanup = () => unknown;

async function chooseEngine({ engine = "node", onLog }: SimulatorOptions): Promise<Engine> {
  if (typeof engine !== "string") return engine;
  if (engine === "node") return nodeEngine(startFirmware);
  const { xsEngine } = await import("./xs/xs-engine.ts");
  return xsEngine({ onProgress: (line) => onLog?.("simulator", line) });
}

async function assemble(options: SimulatorOptions, cleanups: Cleanup[]): Promise<Simulator> {
  const { port = 0, onLog = () => {} } = options;
  const [site, worker, engine] = await Promise.all([
    options.site ?? loadSite(),
    options.worker ?? loadWorker(),
    chooseEngine(options),
  ]);
  const folders = prepareCard({ ...options, dataFolder: resolve(options.dataFolder) }, site);
  const spec = options.board ?? readBoard(folders.card);
  const config = readConfig(folders.card, spec);
  const hardware = new Hardware({
    spec,
    cardFolder: folders.card,
    flashFolder: folders.flash,
    builtIn: site,
    onPrint: (line) => onLog("chip", line),
  });

  const started = Promise.withResolvers<Simulator>();
  const server = createServer(workbench(started.promise));
  cleanups.push(() => server.close().closeAllConnections());
  cleanups.push(() => hardware.lanPort.close());
  const lan = await listenOnLoopback(hardware.lanPort.server, options.lanPort ?? 0, "--lan-port");
  const workbenchUrl = await listenOnLoopback(server, options.workbenchPort ?? 0, "--workbench-port");
  if (port !== 0) await checkPortIsFree(port, "--port");

  const secrets = {
    WORKER_SECRET: config.worker_key || undefined,
    HMAC_SECRET: config.device_key || undefined,
  };
  const edge = await startEdge({
    worker,
    folder: folders.edge,
    port,
    vars: { ...secrets, ...options.vars },
    conditions: hardware.conditions,
    hasStaticAssets: options.hasStaticAssets ?? true,
    inspects: options.inspects,
    onLog: (line) => onLog("worker", line),
  });
  cleanups.push(() => edge.miniflare.dispose());
  hardware.uplinkOrigin = edge.url.replace("http", "ws");

  let bootConfig = config;
  const chip = new Chip(hardware, engine, () => {
    pointAtSite(folders.card, edge.url);
    bootConfig = readConfig(folders.card, spec);
  });
  chip.app = options.app;
  const simulator: Simulator = {
    urls: { site: edge.url, lan, workbench: workbenchUrl },
    folders,
    config,
    engineName: engine.name,
    hardware,
    chip,
    edge,
    set: (settings) => applySettings(hardware, chip, settings),
    state: () => readState(hardware, chip, { status: bootConfig.status_led, notify: bootConfig.notify_led }),
    stop: () => cleanUp(cleanups),
  };
  cleanups.push(() => simulator.set({ power: false, linkSilent: false, linkRoundTripMs: 0 }));
  simulator.set(options.settings ?? {});
  started.resolve(simulator);
  return simulator;
}

async function cleanUp(cleanups: Cleanup[]): Promise<void> {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** Resolves once the firmware has been started; its link comes up a moment later. */
export async function startSimulator(options: SimulatorOptions): Promise<Simulator> {
  const cleanups: Cleanup[] = [];
  try {
    return await assemble(options, cleanups);
  } catch (error) {
    await cleanUp(cleanups);
    throw error;
  }
}
