import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { cancel, intro, outro } from "@clack/prompts";
import { defineCommand, type ParsedArgs } from "citty";
import { checkChanges } from "../../device/common/config/check-changes.ts";
import { type ConfigChanges, editConfig } from "../../device/common/config/edit-config.ts";
import { describeProblem, parseConfig } from "../../device/common/config/parse-config.ts";
import { Failure, UsageError } from "../core/errors.ts";
import { JSON_FLAG } from "../core/flags.ts";
import { isInteractive, note, report } from "../core/output.ts";
import { isDeployed } from "../deploy/deployment.ts";
import { configInGit, ignoreSecrets } from "../folder/git.ts";
import { writtenSettings } from "../folder/settings.ts";
import { PRIVATE_MODE, SiteFolder } from "../folder/site-folder.ts";
import { askForSettings } from "./questions.ts";
import { CONFIG_TEMPLATE, fromTyped, hostnameFor, newKey, newPassword } from "./settings.ts";
import { computerZone, posixFor } from "./time-zone.ts";
import { addTsconfig } from "./tsconfig.ts";

const INTERRUPTED = 130;
/** A clone of a site folder has no `config.txt`, and its next deployment would cut the chip off. */
const NEW_KEYS_WARNING =
  "This site is already deployed, and these keys are new. Either copy its config.txt here, or give the keys to " +
  "both ends: chipsite deploy, then chipsite card PATH or chipsite push --settings";

const ARGS = {
  dir: { type: "positional", default: ".", description: "the folder to make or complete" },
  name: { type: "string", valueHint: "TEXT", description: "the site's title (the folder's name)" },
  "wifi-ssid": { type: "string", valueHint: "NAME", description: "the 2.4 GHz network" },
  "wifi-pass-file": {
    type: "string",
    valueHint: "FILE",
    description: "holds its password; - is standard input",
  },
  place: { type: "string", valueHint: "TEXT", description: "the place's name, as the site shows it" },
  latitude: { type: "string", valueHint: "DEGREES", description: "for the weather; never published" },
  longitude: { type: "string", valueHint: "DEGREES", description: "negative to the west" },
  timezone: { type: "string", valueHint: "ZONE", description: "a name or a POSIX string (this computer's)" },
  yes: { type: "boolean", alias: "y", description: "ask nothing" },
  ...JSON_FLAG,
} as const;

function withoutEmpty(settings: Readonly<Record<string, string | undefined>>): ConfigChanges {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value));
}

function readFlags(args: ParsedArgs<typeof ARGS>): ConfigChanges {
  const passwordFile = args["wifi-pass-file"];
  const password = passwordFile && readFileSync(passwordFile === "-" ? 0 : passwordFile, "utf8");
  const settings = fromTyped({
    site_title: args.name,
    wifi_ssid: args["wifi-ssid"],
    wifi_pass: password?.replace(/^\ufeff|[\r\n]+$/g, ""),
    location: args.place,
    latitude: args.latitude,
    longitude: args.longitude,
    timezone: args.timezone && (posixFor(args.timezone) ?? args.timezone),
  });
  const [mistake] = checkChanges(settings);
  if (mistake) throw new UsageError(`${mistake}.`);
  return settings;
}

/** A file that is already in use gets nothing that would move its chip: no host name, zone or second key. */
function defaultsFor(title: string, existing: ConfigChanges | undefined): ConfigChanges {
  const zone = computerZone();
  const secrets = {
    admin_pass: newPassword(),
    ...(!existing?.worker_key && { worker_key: newKey(), device_key: newKey() }),
  };
  if (existing) return secrets;
  return { site_title: title, hostname: hostnameFor(title), timezone: posixFor(zone) ?? zone, ...secrets };
}

/** Returns the names of what was missing. */
function addStarters(folder: SiteFolder): string[] {
  const today = new Date().toLocaleDateString("sv");
  const starters: Record<string, string | undefined> = {
    "www/": undefined,
    "photos/": undefined,
    "things.json": '{ "things": [] }\n',
    "changelog.txt": `${today} First light\nThis site now runs on one ESP32.\n`,
  };
  const has = (name: string): boolean => existsSync(join(folder.path, name));
  const isChangelogNamedOtherwise = has("changelog") || has("changelog.md");
  const missing = Object.keys(starters).filter(
    (name) => !has(name) && !(name === "changelog.txt" && isChangelogNamedOtherwise),
  );
  for (const name of missing) {
    const content = starters[name];
    if (content === undefined) mkdirSync(join(folder.path, name));
    else writeFileSync(join(folder.path, name), content, { flag: "wx" });
  }
  return missing;
}

function writeFolder(folder: SiteFolder, changes: ConfigChanges, isNew: boolean): string[] {
  mkdirSync(folder.path, { recursive: true });
  const written = ignoreSecrets(folder) ? [".gitignore"] : [];
  const hasChanges = Object.keys(changes).length > 0;
  if (isNew) {
    const bytes = editConfig(Buffer.from(CONFIG_TEMPLATE), changes);
    writeFileSync(folder.configFile, bytes, { mode: PRIVATE_MODE, flag: "wx" });
  } else if (hasChanges) folder.changeConfig(changes);
  chmodSync(folder.configFile, PRIVATE_MODE);
  return [...(hasChanges ? ["config.txt"] : []), ...written, ...addStarters(folder), ...addTsconfig(folder)];
}

export const init = defineCommand({
  meta: { name: "init", description: "Make a site folder, or add what one lacks" },
  args: ARGS,
  async run({ args }) {
    const folder = new SiteFolder(args.dir);
    if (statSync(folder.path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new Failure(`${folder.path} is a file. Name a folder.`);
    }
    const given = readFlags(args);
    const existing = existsSync(folder.configFile)
      ? withoutEmpty(writtenSettings(folder.readConfigBytes()))
      : undefined;
    const folderName = basename(folder.path);
    const title = checkChanges({ site_title: folderName }).length > 0 ? "chipsite" : folderName;
    let answers: ConfigChanges | undefined = {};
    if (!args.yes) {
      if (!isInteractive()) throw new UsageError("There is no terminal to ask in. Add --yes.");
      intro("chipsite init");
      answers = await askForSettings({ ...given, ...existing }, title);
      if (!answers) {
        cancel("Nothing was written.");
        return INTERRUPTED;
      }
      outro("That is all.");
    }

    const chosen = { ...answers, ...given };
    const wanted = { ...defaultsFor(chosen.site_title ?? title, existing), ...chosen };
    const changes = Object.fromEntries(
      Object.entries(wanted).filter(([key]) => !(existing && key in existing)),
    );
    for (const key of Object.keys(given).filter((key) => !(key in changes))) {
      note(`config.txt already has ${key}, which stays. To change it, edit the file.`);
    }
    for (const [key, text] of Object.entries(changes)) {
      if (text !== text.trim()) note(`${key} starts or ends with a space, which counts.`);
    }
    const written = writeFolder(folder, changes, !existing);
    for (const problem of parseConfig(folder.readConfigBytes()).problems) note(describeProblem(problem));
    if (configInGit(folder) === "tracked")
      note("git tracks config.txt. Stop that: git rm --cached config.txt");
    if (changes.worker_key && isDeployed(folder)) note(NEW_KEYS_WARNING);
    const way = relative(".", folder.path);
    report(args.json, { folder: folder.path, written }, [
      written.length > 0 ? `Wrote ${written.join(", ")} in ${folder.path}.` : `${folder.path} lacks nothing.`,
      "The admin password and the keys are in config.txt, which git ignores. Next:\n",
      ...(way ? [`  cd ${/^[\w./-]+$/.test(way) ? way : JSON.stringify(way)}`] : []),
      "  chipsite dev      try the site on a simulated board",
      "  chipsite deploy   put its Worker on Cloudflare",
    ]);
    return 0;
  },
});
