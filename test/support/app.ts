import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type AppBundle, bundleApp } from "../../device/host/app/bundle-app.ts";
import { PROJECT_ROOT } from "../../device/host/build/cache.ts";

/** For `startSystem({ app })`: the text of an `app.ts`, and any other files by their paths from it. */
export async function appOf(source: string, others: Record<string, string> = {}): Promise<AppBundle> {
  const folder = mkdtempSync(join(tmpdir(), "chipsite-app-"));
  try {
    for (const [path, text] of Object.entries({ "app.ts": source, ...others })) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return await bundleApp(join(folder, "app.ts"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For `startSystem({ app })`: the app in a folder of `examples/`. */
export function exampleApp(name: string): Promise<AppBundle> {
  return bundleApp(join(PROJECT_ROOT, "examples", name, "app.ts"));
}
