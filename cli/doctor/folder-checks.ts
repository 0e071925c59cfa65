import { statSync } from "node:fs";
import type { Config } from "../../device/common/config/keys.ts";
import { describeProblem, parseConfig } from "../../device/common/config/parse-config.ts";
import { isUnusablePassword } from "../../device/common/config/password.ts";
import { checkEspIdf, findSdk, SDK_VERSION } from "../../device/moddable/tools/sdk.ts";
import { count } from "../core/output.ts";
import { configInGit } from "../folder/git.ts";
import { readOwnFiles } from "../folder/own-files.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import { type Check, fail, fromError, pass, warn } from "./check.ts";

const MIN_KEY_LENGTH = 24;

export function checkConfig(folder: SiteFolder): Check[] {
  const name = "Config";
  const { config, problems } = parseConfig(folder.readConfigBytes());
  const found = problems.map((problem) =>
    (problem.isWarning ? warn : fail)(name, describeProblem(problem), `Correct ${folder.configFile}.`),
  );
  if (!config.wifi_ssid) {
    found.push(
      warn(name, "There is no wifi_ssid.", "Set it and wifi_pass, or the chip opens its set-up portal."),
    );
  }
  if (isUnusablePassword(config.admin_pass)) {
    found.push(
      fail(name, "admin_pass is empty or an example, which shuts the admin panel.", "Set one of your own."),
    );
  }
  return found.length > 0 ? found : [pass(name, "config.txt has no mistakes.")];
}

export function checkSecrets(folder: SiteFolder, config: Config): Check[] {
  const name = "Secrets";
  const found: Check[] = [];
  const inGit = configInGit(folder);
  if (inGit === "tracked") {
    const cure =
      "Run git rm --cached config.txt. If it was ever pushed, change every password and key in it.";
    found.push(fail(name, "git tracks config.txt.", cure));
  }
  if (inGit === "not ignored")
    found.push(warn(name, "git does not ignore config.txt.", "Run: chipsite init --yes"));
  if (process.platform !== "win32" && statSync(folder.configFile).mode & 0o044) {
    found.push(warn(name, "Other users of this computer can read config.txt.", "Run: chmod 600 config.txt"));
  }
  if (config.worker_key && config.worker_key.length < MIN_KEY_LENGTH) {
    const cure = "Empty it, then run chipsite init --yes, chipsite deploy and chipsite push --settings.";
    found.push(warn(name, `worker_key has under ${MIN_KEY_LENGTH} characters.`, cure));
  }
  return found.length > 0 ? found : [pass(name, "config.txt is private, and out of git.")];
}

export function checkFiles(folder: SiteFolder, config: Config): Check {
  try {
    return pass("Files", `${count(readOwnFiles(folder, config).size, "file")} can go on a card.`);
  } catch (error) {
    return fromError("Files", error);
  }
}

/** Only `flash` and `ota` need it, so its absence is a warning. */
export function checkSdk(): Check {
  try {
    const sdk = findSdk();
    checkEspIdf(sdk);
    if (sdk.version === SDK_VERSION) return pass("SDK", `Moddable SDK ${sdk.version}, with ESP-IDF.`);
    return warn(
      "SDK",
      `The Moddable SDK is ${sdk.version}.`,
      `Install ${SDK_VERSION}, for which the firmware is written.`,
    );
  } catch (error) {
    return fromError("SDK", error, "warn");
  }
}
