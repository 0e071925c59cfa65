import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import type { AppBundle } from "../../../host/app/bundle-app.ts";
import { PROJECT_ROOT } from "../../../host/build/cache.ts";
import { collectBuiltIn } from "../built-in-files.ts";
import { findSdk } from "../sdk.ts";
import { buildLinux } from "./build-linux.ts";

export const OUTPUT_FOLDER = join(PROJECT_ROOT, "node_modules/.cache/chipsite/sdk");

let latest: { hash: string; program: Promise<string> } | undefined;

async function build(app: AppBundle): Promise<string> {
  const folder = join(OUTPUT_FOLDER, `with-app-${process.env.VITEST_POOL_ID ?? 0}`);
  // XS itself is already compiled there.
  const compiled = "tmp/lin/mc/release/lib";
  if (!existsSync(folder) && existsSync(join(OUTPUT_FOLDER, compiled)))
    cpSync(join(OUTPUT_FOLDER, compiled), join(folder, compiled), { recursive: true });
  return (await buildLinux(findSdk(), folder, await collectBuiltIn({}), app)).program;
}

/** The Linux program with `app` built in. Each test process keeps one at a time. */
export function programWith(app: AppBundle): Promise<string> {
  if (latest?.hash !== app.hash) {
    const earlier = Promise.allSettled([latest?.program]);
    latest = { hash: app.hash, program: earlier.then(() => build(app)) };
  }
  return latest.program;
}
