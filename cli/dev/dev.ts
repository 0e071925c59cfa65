import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { defineCommand } from "citty";
import { editConfig } from "../../device/common/config/edit-config.ts";
import { parseConfig } from "../../device/common/config/parse-config.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { prepareCard } from "../../device/sim/card/prepare-card.ts";
import { announce, startInForeground, waitForLink } from "../../device/sim/command.ts";
import { checkFlags, FLAGS } from "../../device/sim/flags.ts";
import type { Simulator, SimulatorOptions } from "../../device/sim/simulator.ts";
import { reasonOf, UsageError } from "../core/errors.ts";
import { DIR_FLAG } from "../core/flags.ts";
import { note } from "../core/output.ts";
import { stampOwnFiles } from "../folder/own-files.ts";
import { prepareSite } from "../folder/prepare-site.ts";
import { keepNewFilesPrivate, PRIVATE_MODE, SiteFolder } from "../folder/site-folder.ts";
import { isPublished } from "../folder/www-folder.ts";
import { linkTypes } from "../init/tsconfig.ts";
import { AppWatcher } from "./app-watcher.ts";
import { tellChip } from "./tell-chip.ts";

/** Polling also sees folders that appear later, editors that save by renaming, and network drives. */
const POLL_MS = 200;
const COPY_MARK = "# A copy that `chipsite dev` replaces. Edit the one in the site folder.\n";

/** A folder that has no Wi-Fi or Worker yet still gets a link. Mistakes are the chip's to report. */
function writeCardConfig(bytes: Uint8Array, dataFolder: string): void {
  const { config } = parseConfig(bytes);
  const standIns = {
    ...(!config.wifi_ssid && { wifi_ssid: "simulated" }),
    ...(!config.worker_url && { worker_url: "localhost" }),
    ...(!config.worker_key && { worker_key: "simulated" }),
  };
  const file = join(dataFolder, "card", "config.txt");
  mkdirSync(join(dataFolder, "card"), { recursive: true });
  if (existsSync(file) && !readFileSync(file, "utf8").includes(COPY_MARK.trim())) {
    renameSync(file, join(dataFolder, "card", "config.previous.txt"));
  }
  writeWhole(file, Buffer.concat([editConfig(bytes, standIns), Buffer.from(COPY_MARK)]), PRIVATE_MODE);
}

/** `boot` covers what the chip reads only as it starts. */
function stamp(folder: SiteFolder, app: AppWatcher): { boot: string; all: string } {
  const attempt = (read: () => string): string => {
    try {
      return read();
    } catch (error) {
      return reasonOf(error);
    }
  };
  const boot = attempt(() => `${folder.readConfigBytes().join()}\n${app.countChanges()}`);
  return { boot, all: `${boot}\n${attempt(() => stampOwnFiles(folder))}` };
}

/** Reads the folder, and gives each warning once for as long as it holds. */
function siteReader(folder: SiteFolder): () => Promise<Pick<SimulatorOptions, "site" | "ownFiles">> {
  let given = new Set<string>();
  return async () => {
    const warnings = new Set<string>();
    const { config } = parseConfig(folder.readConfigBytes());
    const { own, standard } = await prepareSite(folder, config, (warning) => warnings.add(warning));
    for (const warning of warnings) if (!given.has(warning)) note(warning);
    given = warnings;
    return { site: standard, ownFiles: own };
  };
}

/** Copies the files to the simulated card. Nothing ever goes the other way. */
function fillCard(options: SimulatorOptions): void {
  prepareCard({ ...options, config: false }, options.site ?? new Map());
}

async function restart(
  simulator: Simulator,
  folder: SiteFolder,
  options: SimulatorOptions,
): Promise<Simulator> {
  writeCardConfig(folder.readConfigBytes(), options.dataFolder);
  const { worker_key, device_key } = parseConfig(
    readFileSync(join(simulator.folders.card, "config.txt")),
  ).config;
  if (worker_key === simulator.config.worker_key && device_key === simulator.config.device_key) {
    // A new link also makes the edge check its copies again.
    simulator.set({ power: false });
    simulator.chip.app = options.app;
    simulator.set({ power: true });
    await waitForLink(simulator);
    return simulator;
  }
  // The Worker takes its secrets when it starts.
  const portOf = (url: string): number => Number(new URL(url).port);
  const { site, lan, workbench } = simulator.urls;
  await simulator.stop();
  return startInForeground({
    ...options,
    port: portOf(site),
    lanPort: portOf(lan),
    workbenchPort: portOf(workbench),
  });
}

function findDataFolder(folder: SiteFolder, named: string): string {
  if (named === FLAGS.data.default) return folder.workFolder();
  const path = resolve(named);
  if (isPublished(folder, path) || [path, join(path, "card")].includes(folder.path)) {
    throw new UsageError("--data must lie apart from the site's own files.");
  }
  return path;
}

function readFlags(args: Parameters<typeof checkFlags>[0]): SimulatorOptions {
  try {
    return checkFlags(args);
  } catch (error) {
    throw new UsageError(reasonOf(error));
  }
}

export const dev = defineCommand({
  meta: { name: "dev", description: "Serve the site from a simulated board, and reload it on edits" },
  args: { ...FLAGS, ...DIR_FLAG },
  async run({ args }) {
    const folder = new SiteFolder(args.dir);
    const flags = readFlags(args);
    folder.readConfigBytes();
    keepNewFilesPrivate();
    const options = { ...flags, dataFolder: findDataFolder(folder, flags.dataFolder) };
    linkTypes(folder);
    const app = new AppWatcher(folder);
    let seen = stamp(folder, app);
    let loaded = seen;
    let booted = seen.boot;
    const readSite = siteReader(folder);
    let current = { ...options, app: await app.build(), ...(await readSite()) };
    fillCard(current);
    writeCardConfig(folder.readConfigBytes(), options.dataFolder);
    let simulator = await startInForeground(current);
    // This is the real chip's password too, so it stays out of logs.
    announce(simulator, "the admin_pass in config.txt");

    for (;;) {
      await sleep(POLL_MS);
      const earlier = seen;
      seen = stamp(folder, app);
      // Wait for a copy or a save to end.
      if (seen.all === loaded.all || seen.all !== earlier.all) continue;
      loaded = seen;
      try {
        const previous = current;
        const isSameBoot = seen.boot === booted;
        current = { ...options, app: isSameBoot ? current.app : await app.build(), ...(await readSite()) };
        fillCard(current);
        if (!isSameBoot || !(await tellChip(simulator, previous.ownFiles, current.ownFiles))) {
          simulator = await restart(simulator, folder, current);
          booted = seen.boot;
        }
        console.log("Reloaded.");
      } catch (error) {
        note(`Not reloaded: ${reasonOf(error)}`);
      }
    }
  },
});
