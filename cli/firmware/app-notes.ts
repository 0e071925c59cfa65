import { confirm } from "@clack/prompts";
import { AppMistakes } from "../../device/host/app/bundle-app.ts";
import { Failure } from "../core/errors.ts";
import { isInteractive, note } from "../core/output.ts";
import { readApp } from "../folder/app.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import type { Chip } from "../lan/chip.ts";
import { readRunningApp } from "../lan/running-app.ts";

/** On a terminal it also asks. A script goes on, and the earlier image stays in the other slot. */
async function warn(loss: string): Promise<void> {
  note(loss);
  if (isInteractive() && (await confirm({ message: "Go on anyway?", initialValue: false })) !== true)
    throw new Failure("Nothing was sent.");
}

/** Before a finished image is sent, whose app, if it has one, has the hash `inImage`. */
export async function warnOfImage(chip: Chip, folder: SiteFolder, inImage?: string): Promise<void> {
  const [running, app] = await Promise.all([readRunningApp(chip), readApp(folder)]);
  const inFolder = app instanceof AppMistakes ? undefined : app?.hash;
  // A chip in safe mode does not say.
  if (!(running ? running.hash : app)) return;
  if (inImage && [running?.hash, inFolder].includes(inImage)) return;
  const loss = inImage
    ? "This image's app is neither the chip's nor this folder's, and will replace the chip's."
    : "This image has no app, so the chip will run without yours.";
  await warn(`${loss} To keep yours, run chipsite ota without --image, where its app.ts is.`);
}

/** Before the build of a folder that has no app. */
export async function warnOfNoApp(chip: Chip): Promise<void> {
  if ((await readRunningApp(chip))?.hash)
    await warn("This folder has no app.ts, so the update removes the app that the chip runs.");
}

/** An app that throws still passes the trial, since the site runs on. */
export async function listAppErrors(chip: Chip): Promise<string[]> {
  // The chip may be making a restart that waited for the trial's end.
  const running = await readRunningApp(chip).catch(() => undefined);
  return (running?.errors ?? []).map(({ during, message }) => `${during}: ${message}`);
}
