import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { ParsedArgs } from "citty";
import { Failure, UsageError } from "../../cli/core/errors.ts";
import { DIR_FLAG, HOST_FLAG } from "../../cli/core/flags.ts";
import { readImage } from "../../cli/firmware/ota.ts";
import { SiteFolder } from "../../cli/folder/site-folder.ts";
import { Chip } from "../../cli/lan/chip.ts";
import { Settings } from "../../cli/lan/queries.ts";
import { parseBrokerUrl } from "../../device/common/config/broker-url.ts";
import { type Config, DEFAULT_CONFIG, SECRET_KEYS } from "../../device/common/config/keys.ts";
import { parseWorkerAddress } from "../../device/common/config/worker-address.ts";
import type { Check, Options } from "./check.ts";
import { CHECKS } from "./run.ts";

/** The chip's watchdog acts after two checks, five seconds apart. */
const STALL_MS = 12_000;
const PATIENCE_MS = 60_000;

export const ARGS = {
  ...HOST_FLAG,
  site: { type: "string", valueHint: "URL", description: "the chip's public site, to test the relay too" },
  image: { type: "string", valueHint: "FILE", description: "install this firmware, as the last check" },
  broker: {
    type: "string",
    valueHint: "URL",
    description: "the chip's MQTT broker (mqtt_url in config.txt)",
  },
  pin: { type: "string", valueHint: "NUMBER", description: "a free pin that may be switched on and off" },
  "replace-backup": { type: "boolean", description: "back up even if that replaces or ages out a snapshot" },
  only: { type: "string", valueHint: "NAMES", description: "run these checks, such as pages,heap" },
  yes: { type: "boolean", description: "make the changes without asking" },
  ...DIR_FLAG,
} as const;

type Args = ParsedArgs<typeof ARGS>;

/** npm runs a script in the project's folder, and says where it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? "", path);
}

function parseSite(typed: string): string {
  const url = URL.parse(typed.includes("://") ? typed : `https://${typed}`);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new UsageError("--site must be an address without a path, such as https://wall.example.com.");
}

function readConfig(dir: string): Config {
  const folder = new SiteFolder(fromCaller(dir));
  if (existsSync(folder.configFile)) return folder.readConfig();
  if (process.env.CHIPSITE_ADMIN_PASS) return DEFAULT_CONFIG;
  throw new Failure(
    "The admin password is needed. Name your site folder with --dir, or set CHIPSITE_ADMIN_PASS.",
  );
}

export function chooseChecks(only: string | undefined): readonly Check[] {
  const nameOf = ({ name }: Check): string => name.toLowerCase().replaceAll(" ", "-");
  const known = CHECKS.map(nameOf);
  const wanted = only?.toLowerCase().split(",") ?? known;
  if (wanted.every((name) => known.includes(name)))
    return CHECKS.filter((check) => wanted.includes(nameOf(check)));
  throw new UsageError(`--only takes some of these: ${known.join(",")}`);
}

/** Checks the command line, reaches the chip, and lists the texts that a report must not hold. */
export async function readOptions(
  args: Args,
  signal: AbortSignal,
): Promise<{ options: Options; secrets: string[] }> {
  if (args.pin && !/^\d{1,2}$/.test(args.pin))
    throw new UsageError("--pin must be a GPIO's number, such as 25.");
  if (args.broker && !parseBrokerUrl(args.broker)) {
    throw new UsageError("--broker must be like mqtt://user:password@host:1883.");
  }
  const site = args.site && parseSite(args.site);
  const image = args.image ? readImage(fromCaller(args.image)) : undefined;
  const config = readConfig(args.dir);
  const broker = args.broker ?? config.mqtt_url;
  const chip = await Chip.find(config, args.host);
  const { values } = await chip.read("/admin/settings", Settings);

  const { host, password } = parseBrokerUrl(broker) ?? {};
  const hosts = [site, values.worker_url, values.public_url].map(
    (url) => parseWorkerAddress(String(url ?? ""))?.host,
  );
  const secrets = [
    ...SECRET_KEYS.map((key) => config[key as keyof Config]),
    ...[
      process.env.CHIPSITE_ADMIN_PASS,
      config.wifi_ssid,
      values.wifi_ssid,
      broker,
      password,
      host,
      ...hosts,
    ],
  ];
  const pin = args.pin ? Number(args.pin) : undefined;
  const mayReplaceBackup = args["replace-backup"];
  return {
    options: {
      chip,
      site,
      image,
      broker,
      pin,
      mayReplaceBackup,
      stallMs: STALL_MS,
      patienceMs: PATIENCE_MS,
      signal,
    },
    secrets: secrets.filter((secret) => typeof secret === "string"),
  };
}
