import { defineCommand } from "citty";
import { parseWorkerAddress } from "../../device/common/config/worker-address.ts";
import { BEYOND_A_PURGE } from "../../shared/src/purge.ts";
import { Failure } from "../core/errors.ts";
import { DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { printable, report } from "../core/output.ts";
import { probeKeys } from "../doctor/probe.ts";
import { SiteFolder } from "../folder/site-folder.ts";

export const purge = defineCommand({
  meta: {
    name: "purge",
    description: "Delete the Worker's copies of your pages, even while the chip is off",
  },
  args: { ...DIR_FLAG, ...JSON_FLAG },
  async run({ args }) {
    const config = new SiteFolder(args.dir).readConfig();
    const address = parseWorkerAddress(config.worker_url);
    if (!address) throw new Failure("config.txt has no worker_url, so there is no Worker to purge.");
    const { origin } = new URL(`${address.secure ? "https" : "http"}://${address.host}:${address.port}`);
    const result = await probeKeys(origin, config, { purge: true });
    if (result.outcome !== "accepted") {
      const reason = printable(result.reason, 120).replace(/\.$/, "");
      throw new Failure(`${origin} was not purged: ${reason}. Run: chipsite doctor`);
    }
    if (result.purged === undefined)
      throw new Failure("This Worker is too old to purge. Run: chipsite deploy");
    if (result.purged !== true) {
      throw new Failure(
        "The Worker's storage refused, as it does when the day's quota is spent. Try again after midnight UTC.",
      );
    }
    report(args.json, { purged: origin }, [`${origin} has deleted its copies.`, BEYOND_A_PURGE]);
  },
});
