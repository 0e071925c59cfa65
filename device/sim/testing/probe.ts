import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, onTestFinished, vi } from "vitest";
import { describeOnEngines } from "../../../test/support/engines.ts";
import type { Board } from "../../src/board.ts";
import { Chip } from "../board/chip.ts";
import { type Engine, nodeEngine } from "../board/engine.ts";
import { Hardware } from "../board/hardware.ts";
import { listenOnLoopback } from "../ports.ts";
import type { EngineName } from "../simulator.ts";
import { applySettings, type Settings } from "../workbench/settings.ts";
import { readState } from "../workbench/state.ts";
import { xsEngine } from "../xs/xs-engine.ts";
import { startFirmware } from "./probe-firmware.ts";

export const COMPILE_TIMEOUT_MS = 600_000;

/** Runs as firmware, from its source text: it can use nothing of the test but `input`. */
// biome-ignore lint/suspicious/noExplicitAny: any JSON
type Probe = (board: Board, report: (value: unknown) => void, input: any) => void;

export function until<T>(check: () => T): Promise<T> {
  return vi.waitFor(check, { timeout: 30_000, interval: 5 });
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "chipsite-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function createProbeEngine(name: EngineName): Promise<Engine> {
  const entry = fileURLToPath(new URL("probe-firmware.ts", import.meta.url));
  return name === "xs" ? xsEngine({ entry }) : nodeEngine(startFirmware);
}

/** The board alone, with no Worker. The first `set` powers it on. */
export async function createBench(engine: Engine, probe: Probe, input?: unknown) {
  const folder = temporaryFolder();
  const [cardFolder, flashFolder] = [join(folder, "card"), join(folder, "flash")];
  for (const path of [cardFolder, flashFolder]) mkdirSync(path);
  const reports: unknown[] = [];
  const hardware = new Hardware({
    cardFolder,
    flashFolder,
    builtIn: new Map([["/probe.js", Buffer.from(`(${probe})(board, report, ${JSON.stringify(input)})`)]]),
    onPrint: (line) => line.startsWith("{") && reports.push(JSON.parse(line).value),
  });
  const chip = new Chip(hardware, engine);
  const set = (settings: Settings) => applySettings(hardware, chip, settings);
  const lanUrl = new URL(await listenOnLoopback(hardware.lanPort.server, 0, ""));
  onTestFinished(() => {
    set({ power: false, linkSilent: false });
    hardware.lanPort.close();
  });
  const state = () => readState(hardware, chip, { status: 33, notify: 32 });
  return { folder, cardFolder, hardware, chip, reports, set, state, lanPort: Number(lanUrl.port) };
}

/** Tests of the board alone, on both engines. */
export function describeBoard(
  name: string,
  body: (bench: (probe: Probe, input?: unknown) => ReturnType<typeof createBench>) => void,
): void {
  describeOnEngines(name, (engineName) => {
    let engine: Engine;
    beforeAll(async () => {
      engine = await createProbeEngine(engineName);
    }, COMPILE_TIMEOUT_MS);
    body((probe, input) => createBench(engine, probe, input));
  });
}
