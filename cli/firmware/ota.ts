import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { defineCommand } from "citty";
import { TRIAL_LIMIT_MS } from "../../device/common/admin-api.ts";
import { BOARDS, findBoard } from "../../device/common/boards.ts";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { BOARD_FLAG, readBoardFlag } from "../../device/host/choose-board.ts";
import { buildFirmware } from "../../device/moddable/tools/esp32.ts";
import { findAppHash } from "../../device/moddable/tools/owners-app.ts";
import { Failure, UsageError } from "../core/errors.ts";
import { DIR_FLAG, HOST_FLAG, JSON_FLAG } from "../core/flags.ts";
import { note, printable, report, withProgress } from "../core/output.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { Chip, ChipSilence, unlessMissing } from "../lan/chip.ts";
import { Info, UpdateStatus } from "../lan/queries.ts";
import { listAppErrors, warnOfImage, warnOfNoApp } from "./app-notes.ts";
import { describeSize, firmwareOptions, WITH_CONFIG_FLAG } from "./build.ts";
import { findReleasedImage } from "./release-image.ts";

const POLL_MS = 500;
/** The trial, a restart at either end, and Wi-Fi. */
const VERDICT_TIMEOUT_MS = TRIAL_LIMIT_MS + 120_000;

export function readImage(file: string): Buffer {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile())
    throw new Failure(`${file} is not a file. To make an image, run: chipsite flash --build-only`);
  if (BOARDS.every(({ slotBytes }) => stats.size > slotBytes))
    throw new Failure(`${file} is larger than a firmware slot. Use xs_esp32.bin.`);
  return readFileSync(file);
}

/** Follows the image through its trial, and gives its version once the chip has kept it. */
export async function awaitVerdict(chip: Chip, hash: string, signal?: AbortSignal): Promise<string> {
  for (const deadlineMs = performance.now() + VERDICT_TIMEOUT_MS; performance.now() < deadlineMs; ) {
    await sleep(POLL_MS, undefined, { signal });
    const status = await chip.read("/admin/update", UpdateStatus).catch((error: unknown) => {
      if (!(error instanceof ChipSilence)) throw error;
    });
    if (status?.state !== "idle") continue;
    if (status.last?.sha256 === hash && status.last.outcome === "confirmed") return status.version;
    const reason = printable(status.last?.reason || "The chip has no record of it.");
    throw new Failure(`The update did not stay. ${reason} The chip runs ${printable(status.version)}.`);
  }
  throw new Failure(
    "The chip has not come back. Cut its power, which ends a trial, and run: chipsite doctor",
  );
}

async function buildImage(chip: Chip, folder: SiteFolder, withConfig: boolean): Promise<string> {
  const options = await firmwareOptions(folder, withConfig);
  if (!options.ownersApp) await warnOfNoApp(chip);
  const firmware = await buildFirmware(options);
  note(`The image takes ${describeSize(firmware)}.`);
  return firmware.imageFile;
}

export const ota = defineCommand({
  meta: { name: "ota", description: "Build the firmware, and update a running chip over the LAN" },
  args: {
    image: { type: "string", valueHint: "PATH", description: "send this image or release, and build none" },
    ...BOARD_FLAG,
    ...WITH_CONFIG_FLAG,
    detach: { type: "boolean", description: "do not wait for the trial minute to end" },
    ...HOST_FLAG,
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    if (args.image && args["with-config"])
      throw new UsageError("--with-config cannot change a finished --image.");
    const given = readBoardFlag(args.board);
    const chip = await Chip.find(new SiteFolder(args.dir, given).readConfig(), args.host);
    // Before a build that takes minutes.
    const { state } = await chip.read("/admin/update", UpdateStatus);
    if (state !== "idle")
      throw new Failure(`The chip is busy with an update (${printable(state)}). Try again in a minute.`);
    // A chip without a card may have no settings but those in the image. One in safe mode does not say.
    const info = await chip.read("/admin/info", Info).catch(unlessMissing);
    const own = findBoard(info?.board);
    if (given && own && given !== own) throw new Failure(`The chip is an ${own.name}. Leave out --board.`);
    const folder = new SiteFolder(args.dir, own ?? given);
    const withConfig = Boolean(args["with-config"]) || info?.storage === "flash";
    const named = args.image ?? (await buildImage(chip, folder, withConfig));
    const isRelease = statSync(named, { throwIfNoEntry: false })?.isDirectory();
    const file = isRelease ? findReleasedImage(named, folder.readBoard()) : named;
    const body = readImage(file);
    if (args.image) await warnOfImage(chip, folder, findAppHash(body));
    const sent = { sha256: sha256(body), bytes: body.length };
    await withProgress(body.length, (advance) =>
      chip.call("/_ota", {
        query: { sha256: sent.sha256 },
        body,
        onSent: (bytes) => advance(bytes, basename(file)),
      }),
    );
    const trial =
      "The chip is restarting into the new firmware, which stays after a healthy minute. Leave it powered.";
    if (args.detach) return report(args.json, { ...sent, outcome: "pending" }, [trial]);
    note(trial);
    const version = await awaitVerdict(chip, sent.sha256);
    const appErrors = await listAppErrors(chip);
    report(args.json, { ...sent, outcome: "confirmed", version, appErrors }, [
      `The chip runs ${printable(version)}, and has kept it. To give its card the matching pages, run: chipsite push`,
      ...appErrors.map((error) => `Your app has thrown. ${error}`),
    ]);
  },
});
