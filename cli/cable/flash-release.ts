import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { readRelease } from "../../device/host/release.ts";
import { Failure, reasonOf } from "../core/errors.ts";
import { note, printable, report } from "../core/output.ts";
import { appFileOf } from "../folder/app.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { CONSOLE_BAUD, findPort } from "./find-port.ts";
import { handOverSettings } from "./hand-over.ts";
import { type Line, openLine } from "./line.ts";
import { writeImage } from "./write-image.ts";

const REOPEN_TRIES = 20;
const REOPEN_PAUSE_MS = 250;

export interface ReleaseFlags {
  readonly image: string;
  readonly board?: string;
  readonly port?: string;
  readonly "keep-settings"?: boolean;
  readonly json?: boolean;
}

/** A chip that is its own USB port is gone for a moment after a reset. */
async function reopen(path: string): Promise<Line> {
  for (let tries = 1; ; tries++) {
    try {
      return await openLine(path, CONSOLE_BAUD);
    } catch (error) {
      if (tries === REOPEN_TRIES) throw error;
      await sleep(REOPEN_PAUSE_MS);
    }
  }
}

async function setUp(path: string, folder: SiteFolder): Promise<string | undefined> {
  note("Giving the chip the settings in config.txt…");
  try {
    const line = await reopen(path);
    return await handOverSettings(line, folder.readConfigBytes()).finally(() => line.close());
  } catch (error) {
    throw new Failure(`The firmware is written. ${reasonOf(error)}`);
  }
}

function describeOutcome(ssid: string | undefined, address: string | undefined): string {
  const portal = "it opens a set-up network. To see its password: chipsite monitor";
  if (address) return `It has the folder's settings, and is at ${address}. Next: chipsite push`;
  if (ssid === undefined) return `It keeps any settings that it had. Without Wi-Fi, ${portal}`;
  if (ssid === "") return `It has the folder's settings. They name no Wi-Fi network, so ${portal}`;
  return `It has the folder's settings, but could not join "${ssid}" from here. Check wifi_pass, and that the network has 2.4 GHz.`;
}

/** `chipsite flash --image`, which needs no SDK. */
export async function flashRelease(folder: SiteFolder, flags: ReleaseFlags): Promise<void> {
  const released = readRelease(flags.image);
  const images = released.filter(({ board }) => board === (flags.board ?? board));
  if (images.length === 0)
    throw new Failure(`${flags.image} has images for ${released.map(({ board }) => board).join(", ")} only.`);
  // Read first, so that a mistake in it stops everything.
  const config = flags["keep-settings"] || !existsSync(folder.configFile) ? undefined : folder.readConfig();
  if (existsSync(appFileOf(folder))) note("A release has no app, so the chip will run without your app.ts.");
  const port = await findPort(flags.port);
  note(`Connecting to ${port.path}…`);
  const { board, version } = await writeImage(port, images);
  const answer = config && (await setUp(port.path, folder));
  const address = answer && printable(answer);
  report(flags.json, { flashed: true, board, version, port: port.path, settings: Boolean(config), address }, [
    `The ${board} on ${port.path} has chipsite ${printable(version)}.`,
    describeOutcome(config?.wifi_ssid, address),
  ]);
}
