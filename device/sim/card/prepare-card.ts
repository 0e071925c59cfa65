import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { installSite } from "../../host/card/site-files.ts";
import type { CardFiles } from "../../host/card/site-plan.ts";
import { SetupError } from "../../host/errors.ts";
import { writeDemoCard } from "../demo/demo-card.ts";
import { type ConfigLines, ensureConfig } from "./config-file.ts";

const DEMO_CONFIG: ConfigLines = {
  site_description: "Sample data: every reading, visitor and entry here is invented",
  location: "Greenwich",
  latitude: 51.48,
  longitude: 0,
};

export interface CardOptions {
  /** Holds `card/`, `flash/` and `edge/`, and is made if it is missing. */
  readonly dataFolder: string;
  /** Fills an unused card with invented history. */
  readonly demo?: boolean;
  /** Changes to the `config.txt` that a card without one gets. False gives it none, as on a first boot. */
  readonly config?: ConfigLines | false;
  /** False leaves the site off the card, so that the pages come from the firmware's image. */
  readonly installsSite?: boolean;
  /** The files of an owner's site folder, which are laid over the site's. */
  readonly ownFiles?: CardFiles;
}

export interface Folders {
  readonly card: string;
  readonly flash: string;
  readonly edge: string;
}

/** Lays out the data folder, adding to the card only what it lacks. */
export function prepareCard(options: CardOptions, site: CardFiles): Folders {
  const { dataFolder } = options;
  const folders = {
    card: join(dataFolder, "card"),
    flash: join(dataFolder, "flash"),
    edge: join(dataFolder, "edge"),
  };
  try {
    for (const folder of Object.values(folders)) mkdirSync(folder, { recursive: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`${dataFolder} cannot be used as a folder (${code}). Choose another with --data.`);
  }
  const isDemo = options.demo && writeDemoCard(folders.card, new Date());
  if (options.config !== false) ensureConfig(folders.card, { ...(isDemo && DEMO_CONFIG), ...options.config });
  if (options.installsSite !== false) {
    installSite(folders.card, join(dataFolder, "installed.json"), site, options.ownFiles);
  }
  return folders;
}
