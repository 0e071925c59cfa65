import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { defineCommand } from "citty";
import { installSite } from "../../device/host/card/site-files.ts";
import { DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { count, note, report } from "../core/output.ts";
import { INSTALLED_PATH } from "../folder/own-files.ts";
import { prepareSite } from "../folder/prepare-site.ts";
import { keepReplaced } from "../folder/replaced.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { writeConfig } from "./card-config.ts";
import { checkCardFolder } from "./card-folder.ts";

export const card = defineCommand({
  meta: { name: "card", description: "Write the pages and settings onto a mounted card; its data stays" },
  args: {
    path: { type: "positional", required: true, description: "where the card is mounted" },
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    const folder = new SiteFolder(args.dir);
    const config = folder.readConfig();
    const { own, standard } = await prepareSite(folder, config);
    const path = resolve(args.path);
    checkCardFolder(path, folder);
    const { writes, removals } = installSite(
      realpathSync(path),
      join(path, INSTALLED_PATH),
      standard,
      own,
      (cardPath, bytes) => keepReplaced(folder, cardPath, bytes),
    );
    const { changed, previous } = writeConfig(realpathSync(path), folder.readConfigBytes());
    if (!config.worker_url) note("config.txt has no worker_url yet. For a public site, run: chipsite deploy");
    report(args.json, { written: [...writes.keys()], removed: removals, settings: changed, previous }, [
      `Wrote ${count(writes.size, "file")} and removed ${removals.length} in ${path}.`,
      changed.length > 0 ? `Set in config.txt: ${changed.join(", ")}.` : "config.txt is up to date.",
      ...(previous ? [`The card's earlier settings are in ${previous}.`] : []),
      "Eject the card before you pull it.",
    ]);
  },
});
