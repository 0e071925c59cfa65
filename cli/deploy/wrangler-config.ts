import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeStaticAssets } from "../../device/host/build/static-assets.ts";
import { loadWorker, type Migration } from "../../device/host/build/worker.ts";
import { RATE_LIMITS } from "../../shared/src/rate-limits.ts";
import type { SiteFolder } from "../folder/site-folder.ts";
import type { Deployment } from "./deployment.ts";
import { relayLocation } from "./relay-location.ts";

export const RELAY_CLASS = "Relay";
export const HELLOESP_CLASS = "EspRelay";

/**
 * wrangler runs the migrations that follow the tag which the Worker already has. So HelloESP's history is one
 * step under that tag, and our first migration renames its class where it would have made one. That deletes
 * nothing, and leaves the Worker with the tag of a fresh one, so later deployments need not know.
 */
function takeOver(helloEspTag: string, [first, ...later]: readonly Migration[]): Migration[] {
  const classes = first?.new_sqlite_classes ?? [];
  if (!first || !classes.includes(RELAY_CLASS))
    throw new Error(`wrangler.toml's first migration must make ${RELAY_CLASS}`);
  const others = classes.filter((name) => name !== RELAY_CLASS);
  const renamed_classes = [{ from: HELLOESP_CLASS, to: RELAY_CLASS }];
  return [
    { tag: helloEspTag, new_sqlite_classes: [HELLOESP_CLASS] },
    { tag: first.tag, renamed_classes, ...(others.length > 0 && { new_sqlite_classes: others }) },
    ...later,
  ];
}

/** Writes the project's `wrangler.toml` with a site's names in it, the script and the static assets, and gives the file's path. */
export async function writeWranglerConfig(
  folder: SiteFolder,
  { worker, account, bucket, domain, chipLimit, edgeLimit }: Deployment,
  helloEspTag?: string,
): Promise<string> {
  const settings = await loadWorker();
  const main = join(folder.workFolder("deploy"), "worker.js");
  writeFileSync(main, settings.script);
  const assets = join(folder.workFolder("deploy"), "static");
  await writeStaticAssets(assets);
  const config = {
    name: worker,
    account_id: account,
    // The very script that the simulator runs.
    main,
    no_bundle: true,
    find_additional_modules: false,
    assets: { directory: assets, binding: "ASSETS" },
    compatibility_date: settings.compatibilityDate,
    compatibility_flags: settings.compatibilityFlags,
    vars: {
      RELAY_LOCATION: relayLocation(),
      ...settings.vars,
      ...(chipLimit && { [RATE_LIMITS.chip.variable]: String(chipLimit) }),
      ...(edgeLimit && { [RATE_LIMITS.edge.variable]: String(edgeLimit) }),
    },
    // Such as DEADMAN_HOURS, where it was set in the dashboard.
    keep_vars: true,
    routes: domain && [{ pattern: domain, custom_domain: true }],
    // The chip links there, also when visitors use a domain.
    workers_dev: true,
    durable_objects: {
      bindings: Object.entries(settings.durableObjects).map(([name, class_name]) => ({ name, class_name })),
    },
    migrations: helloEspTag ? takeOver(helloEspTag, settings.migrations) : settings.migrations,
    r2_buckets: bucket && Object.keys(settings.buckets).map((binding) => ({ binding, bucket_name: bucket })),
  };
  const file = join(folder.workFolder("deploy"), "wrangler.json");
  writeFileSync(file, JSON.stringify(config, null, 2));
  return file;
}
