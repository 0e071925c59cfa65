import { AppMistakes } from "../../device/host/app/bundle-app.ts";
import { readApp } from "../folder/app.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import type { Chip } from "../lan/chip.ts";
import { describeAppGap, readRunningApp } from "../lan/running-app.ts";
import { type Check, fail, pass, warn } from "./check.ts";

const CURE = "Correct it, and run: chipsite ota";

export async function checkAppSource(folder: SiteFolder): Promise<Check[]> {
  const app = await readApp(folder);
  if (!app) return [];
  if (app instanceof AppMistakes) return app.message.split("\n").map((line) => fail("Code", line, CURE));
  const warnings = app.warnings.map((line) => warn("Code", line, "Check that your app does not rely on it."));
  return warnings.length > 0 ? warnings : [pass("Code", "app.ts has nothing that the chip lacks.")];
}

export async function checkRunningApp(chip: Chip, folder: SiteFolder): Promise<Check[]> {
  const [running, app] = await Promise.all([readRunningApp(chip), readApp(folder)]);
  const found = (running?.errors ?? []).map(({ during, message }) =>
    warn("App", `${during}: ${message}`, CURE),
  );
  if (running?.stopped) found.unshift(fail("App", running.stopped, CURE));
  if (app instanceof AppMistakes) return found;
  const gap = describeAppGap(running, app?.hash);
  if (gap) found.push(warn("App", gap, `To ${app ? "send" : "remove"} it, run: chipsite ota`));
  return found.length > 0 || !app ? found : [pass("App", "The chip runs this folder's app.")];
}
