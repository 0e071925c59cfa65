import { defineCommand } from "citty";
import { AppMistakes } from "../../device/host/app/bundle-app.ts";
import { Failure } from "../core/errors.ts";
import { DIR_FLAG, HOST_FLAG, JSON_FLAG } from "../core/flags.ts";
import { count, formatBytes, note, report } from "../core/output.ts";
import { readApp } from "../folder/app.ts";
import { withoutCompanions } from "../folder/hosting/companions.ts";
import { prepareSite } from "../folder/prepare-site.ts";
import { keepReplaced } from "../folder/replaced.ts";
import { settingsToHandOver } from "../folder/settings.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { Chip } from "../lan/chip.ts";
import { describeVersionGap, findUnsentSettings, Info, Settings, ThingFindings } from "../lan/queries.ts";
import { describeAppGap, readRunningApp } from "../lan/running-app.ts";
import { ChipFiles } from "./chip-files.ts";
import { carryOut, planPush, sizeOf } from "./sync.ts";

/** Returns whether the chip restarts for them. */
async function sendSettings(chip: Chip, folder: SiteFolder): Promise<boolean> {
  await chip.post("/admin/settings", settingsToHandOver(folder.readConfigBytes()));
  const { restart_needed } = await chip.read("/admin/settings", Settings);
  if (restart_needed) await chip.post("/admin/reboot");
  return restart_needed;
}

/** The app is a part of the firmware, so a push cannot send it. */
async function noteAppGap(chip: Chip, folder: SiteFolder): Promise<void> {
  const app = await readApp(folder);
  if (app instanceof AppMistakes) return note(`${app.message}\nThe chip keeps the app that it has.`);
  const gap = describeAppGap(await readRunningApp(chip), app?.hash);
  if (gap) note(`${gap} To ${app ? "send" : "remove"} it, run: chipsite ota`);
}

export const push = defineCommand({
  meta: { name: "push", description: "Send the changed files to a running chip over the LAN" },
  args: {
    settings: { type: "boolean", description: "send config.txt too, and restart the chip if it differs" },
    "dry-run": { type: "boolean", description: "list what would change" },
    ...HOST_FLAG,
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    const folder = new SiteFolder(args.dir);
    const config = folder.readConfig();
    const { own, standard } = await prepareSite(folder, config);
    const chip = await Chip.find(config, args.host);
    const { firmware, storage } = await chip.read("/admin/info", Info);
    if (storage === "none")
      throw new Failure("The chip's card is out, or has failed. Put it in and push again.");
    const gap = describeVersionGap(firmware);
    if (gap) note(`${gap} To update the chip, run: chipsite ota`);
    await noteAppGap(chip, folder);

    const files = new ChipFiles(chip, folder);
    // Flash has no room for the standard pages, and the firmware has them built in.
    const plan = await (storage === "card"
      ? planPush(files, standard, own)
      : planPush(files, new Map(), withoutCompanions(own)));
    const unsentSettings = await findUnsentSettings(chip, config, folder.readConfigBytes());
    const result = { written: [...plan.writes.keys()], removed: plan.removals, bytes: sizeOf(plan.writes) };
    const amount = `${count(plan.writes.size, "file")} (${formatBytes(result.bytes)})`;
    const reminder =
      unsentSettings.length > 0
        ? [`The chip differs in ${unsentSettings.join(", ")}. To send config.txt, add --settings.`]
        : [];
    if (args["dry-run"]) {
      return report(args.json, { ...result, unsentSettings, dryRun: true }, [
        ...result.written.map((path) => `send    ${path}`),
        ...result.removed.map((path) => `remove  ${path}`),
        `A push would send ${amount} and remove ${plan.removals.length}.`,
        ...reminder,
      ]);
    }

    for (const path of plan.overwritten) keepReplaced(folder, path, await files.download(path));
    await carryOut(files, plan);
    const { mistakes, warnings } = await chip.read("/admin/things", ThingFindings);
    const restarts = Boolean(args.settings) && (await sendSettings(chip, folder));
    const isUnchanged = plan.writes.size + plan.removals.length === 0;
    report(
      args.json,
      { ...result, unsentSettings: args.settings ? [] : unsentSettings, mistakes, warnings, restarts },
      [
        isUnchanged
          ? "The chip's files are up to date."
          : `Sent ${amount} and removed ${plan.removals.length}.`,
        ...mistakes,
        ...warnings,
        ...(args.settings
          ? [restarts ? "The chip is restarting with its new settings." : "Its settings are up to date."]
          : reminder),
      ],
    );
  },
});
