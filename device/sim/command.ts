import { setTimeout as sleep } from "node:timers/promises";
import { SetupError } from "../host/errors.ts";
import { parseFlags, USAGE } from "./flags.ts";
import { type Simulator, type SimulatorOptions, startSimulator } from "./simulator.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const LINK_WAIT_MS = 10_000;

/** So that the URLs work by the time that they are shown. */
export async function waitForLink(simulator: Simulator): Promise<void> {
  const { worker_url, worker_key, wifi_ssid } = simulator.config;
  const deadlineMs = performance.now() + (worker_url && worker_key && wifi_ssid ? LINK_WAIT_MS : 0);
  while (!simulator.hardware.link.isUp && performance.now() < deadlineMs) await sleep(20);
}

function describe({ urls, folders, engineName, hardware }: Simulator, login: string): string {
  const unlinked = "\nThe chip has not linked: check wifi_ssid, worker_url and worker_key in config.txt.\n";
  return `
chipsite is running on a simulated board (${engineName} engine).

  Site         ${urls.site}
  LAN          ${urls.lan}
  Workbench    ${urls.workbench}
  Admin login  ${login}  (at /admin on the LAN address)
  Card         ${folders.card}
${hardware.link.isUp ? "" : unlinked}
Press Ctrl+C to stop.
`;
}

function stopOnSignal(simulator: Simulator): void {
  let isStopping = false;
  for (const signal of STOP_SIGNALS) {
    // Miniflare's own handler exits at once, before workerd has closed its files and its port.
    process.removeAllListeners(signal);
    process.on(signal, () => {
      if (!isStopping) void simulator.stop().finally(() => process.exit(0));
      isStopping = true;
    });
  }
}

/** Starts a simulator that prints its log, and that has this process to itself. */
export async function startInForeground(options: SimulatorOptions): Promise<Simulator> {
  const onLog = (source: string, line: string): void => console.log(`[${source}] ${line}`);
  const simulator = await startSimulator({ onLog, ...options });
  stopOnSignal(simulator);
  // Without an app, a rejection that nobody handles resets the simulated chip, as an exception does.
  process.removeAllListeners("unhandledRejection");
  process.on("unhandledRejection", (error) => {
    const { chip } = simulator;
    if (chip.firmware?.reportRejection) chip.firmware.reportRejection(error);
    else chip.crash(error);
  });
  await waitForLink(simulator);
  return simulator;
}

/** Prints the addresses and the admin's login, with `password` in place of the real one if given. */
export function announce(simulator: Simulator, password = simulator.config.admin_pass): void {
  const { admin_user, admin_pass } = simulator.config;
  console.log(describe(simulator, admin_pass ? `${admin_user} / ${password}` : "none: set admin_pass"));
}

/** Runs the simulator as a command, until a signal stops it. */
export async function runSimulator(args: string[]): Promise<void> {
  try {
    const flags = parseFlags(args);
    if (!flags) return console.log(USAGE);
    announce(await startInForeground(flags));
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
