import { styleText } from "node:util";
import { defineCommand } from "citty";
import { parseConfig } from "../../device/common/config/parse-config.ts";
import { DIR_FLAG, HOST_FLAG, JSON_FLAG } from "../core/flags.ts";
import { count, report } from "../core/output.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { parseHost } from "../lan/address.ts";
import { checkAppSource } from "./app-checks.ts";
import type { Check } from "./check.ts";
import { checkChip } from "./chip-checks.ts";
import { checkConfig, checkFiles, checkSdk, checkSecrets } from "./folder-checks.ts";
import { checkLinkRoute, checkWorker } from "./worker-checks.ts";

const COLOURS = { pass: "green", warn: "yellow", fail: "red" } as const;
const NAME_WIDTH = 10;

function describe({ name, status, detail, cure }: Check): string[] {
  const indent = " ".repeat(`${status}  `.length + NAME_WIDTH);
  return [
    `${styleText(COLOURS[status], status)}  ${name.padEnd(NAME_WIDTH)}${detail}`,
    ...(cure ? [indent + cure] : []),
  ];
}

export const doctor = defineCommand({
  meta: {
    name: "doctor",
    description: "Check the folder, the SDK, the chip and the Worker, and say what to do",
  },
  args: { ...HOST_FLAG, ...DIR_FLAG, ...JSON_FLAG },
  async run({ args }) {
    if (args.host) parseHost(args.host);
    const folder = new SiteFolder(args.dir);
    const { config } = parseConfig(folder.readConfigBytes());
    const remote = await Promise.all([checkChip(folder, config, args.host), checkWorker(config)]);
    const local = [
      ...checkConfig(folder),
      ...checkSecrets(folder, config),
      checkFiles(folder, config),
      ...(await checkAppSource(folder)),
      checkSdk(),
    ];
    const checks = [...local, ...remote.flat(), ...checkLinkRoute(config)];
    const fails = checks.filter(({ status }) => status === "fail").length;
    const warns = checks.filter(({ status }) => status === "warn").length;
    const summary = `\n${count(fails, "fault")}, ${count(warns, "warning")}.`;
    report(args.json, { checks, fails, warns }, [...checks.flatMap(describe), summary]);
    return fails > 0 ? 1 : 0;
  },
});
