import * as v from "valibot";
import type { Config } from "../../device/common/config/keys.ts";
import { Failure } from "../core/errors.ts";
import { printable } from "../core/output.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { Chip, unlessMissing } from "../lan/chip.ts";
import { describeVersionGap, findUnsentSettings, ThingFindings, UpdateStatus } from "../lan/queries.ts";
import { checkRunningApp } from "./app-checks.ts";
import { type Check, fail, fromError, pass, warn } from "./check.ts";
import { checkPositions } from "./position-check.ts";

const OVERDUE_S = 48 * 3600;

const Text = v.pipe(
  v.string(),
  v.transform((text) => printable(text)),
);
const SelfTest = v.object({
  tests: v.array(
    v.object({ name: Text, status: v.picklist(["pass", "warn", "fail"]), detail: Text, cure: Text }),
  ),
});
const BackupStatus = v.object({ last_sent_date: Text, last_sent_ago_s: v.number(), last_error: Text });

async function checkSettings(chip: Chip, folder: SiteFolder, config: Config): Promise<Check> {
  const unsent = await findUnsentSettings(chip, config, folder.readConfigBytes());
  if (unsent.length === 0) return pass("Settings", "The chip has those of config.txt.");
  return warn("Settings", `The chip differs in ${unsent.join(", ")}.`, "Run: chipsite push --settings");
}

async function checkBackups(chip: Chip): Promise<Check> {
  const { last_sent_date, last_sent_ago_s, last_error } = await chip.read(
    "/admin/backup-status",
    BackupStatus,
  );
  const cure = "Check that chipsite deploy finds R2, then back up from the admin panel.";
  if (last_error) return warn("Backups", `The last one failed: ${last_error}`, cure);
  if (!last_sent_date)
    return warn("Backups", "None yet.", "Wait for 04:00, or back up from the admin panel.");
  const detail = `The last one is of ${last_sent_date}.`;
  return last_sent_ago_s > OVERDUE_S ? warn("Backups", detail, cure) : pass("Backups", detail);
}

async function* examine(chip: Chip, folder: SiteFolder, config: Config): AsyncGenerator<Check> {
  const status = await chip.read("/admin/update", UpdateStatus).catch(unlessMissing);
  if (!status) {
    const cure = "Check --host. If that is the chip, put the firmware on it by cable: chipsite flash";
    yield fail("LAN", `What answers at ${chip.address.name} is not chipsite's admin panel.`, cure);
    return;
  }
  const { version, safeMode } = status;
  yield pass("LAN", `The chip at ${chip.address.name} takes the admin password.`);
  if (safeMode) {
    const cure = `Read its log at http://${chip.address.name}/admin/rescue, then restart it or run: chipsite ota`;
    yield fail("Firmware", "It kept crashing, and is in safe mode.", cure);
    return;
  }
  const gap = describeVersionGap(version);
  yield gap
    ? warn("Firmware", gap, "To install this version, run: chipsite ota")
    : pass("Firmware", `${version}.`);
  yield* await checkRunningApp(chip, folder);
  yield await checkSettings(chip, folder, config);
  const { mistakes, warnings } = await chip.read("/admin/things", ThingFindings);
  for (const mistake of mistakes) yield fail("Things", mistake, "Correct it, and run: chipsite push");
  for (const warning of warnings)
    yield warn("Things", warning, "If the chip does not start, use another pin.");
  yield* (await chip.read("/admin/selftest", SelfTest)).tests;
  yield await checkBackups(chip);
  yield* await checkPositions(chip, folder, config);
}

/** What the chip says of itself, which includes its side of the link. */
export async function checkChip(
  folder: SiteFolder,
  config: Config,
  host: string | undefined,
): Promise<Check[]> {
  const checks: Check[] = [];
  try {
    for await (const check of examine(await Chip.find(config, host), folder, config)) checks.push(check);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    checks.push(fromError("LAN", error));
  }
  return checks;
}
