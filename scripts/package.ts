// Builds dist/lib, which is what an installed package runs: the modules as JavaScript in a checkout's layout, the
// types of `chipsite/app`, and the pages and the Worker ready made.
import { execFileSync } from "node:child_process";
import { globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transform } from "esbuild";
import { PREBUILT_FOLDER, PROJECT_ROOT } from "../device/host/build/cache.ts";
import { loadSite } from "../device/host/build/site.ts";
import { loadWorkerScript, loadWorkerSettings } from "../device/host/build/worker.ts";
import { loadWorkbenchPage } from "../device/sim/workbench/page-files.ts";
import manifest from "../package.json" with { type: "json" };

const OUTPUT = join(PROJECT_ROOT, "dist", "lib");
const SHIPPED = [
  "cli/**",
  "device/{common,host,moddable,sim,src}/**",
  "device/site/{build/layout.ts,common/frame.html}",
  "shared/src/**",
];
const LEFT_OUT = [
  "**/{*.test.ts,*.d.ts,tsconfig*.json,testing}",
  "cli/bin",
  "device/sim/workbench/page",
  "device/host/build/before-wrangler.ts",
  "device/moddable/{linux,tls/build/mbedtls.ts}",
  "device/moddable/tools/{file-drivers,linux,firmware.ts,release.ts,test-sdk.ts}",
];
/** By the names under which each is cached. */
const PREBUILT = {
  site: loadSite,
  wrangler: loadWorkerSettings,
  worker: loadWorkerScript,
  workbench: loadWorkbenchPage,
};

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(OUTPUT, path)), { recursive: true });
  writeFileSync(join(OUTPUT, path), content);
}

function importJavaScript(code: string): string {
  return code.replace(/((?:from |import |import\()"\.[^"]*)\.ts"/g, '$1.js"');
}

async function writeModules(): Promise<void> {
  for (const path of globSync(SHIPPED, { cwd: PROJECT_ROOT, exclude: LEFT_OUT })) {
    const file = join(PROJECT_ROOT, path);
    if (!statSync(file).isFile()) continue;
    if (path.endsWith(".ts")) {
      const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
      const { code } = await transform(readFileSync(file), { loader: "ts", charset: "utf8", tsconfigRaw });
      write(path.replace(/\.ts$/, ".js"), importJavaScript(code));
    } else write(path, readFileSync(file));
  }
  const { version, description } = manifest;
  const imports = { "#shared/*": "./shared/src/*.js" };
  write("package.json", JSON.stringify({ type: "module", version, description, imports }, null, 2));
}

function writeTypes(): void {
  const tsc = join(PROJECT_ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", join(PROJECT_ROOT, "scripts/tsconfig.app.json")], {
    stdio: ["ignore", 2, 2],
  });
  write("shared/text-codecs.d.ts", readFileSync(join(PROJECT_ROOT, "shared/text-codecs.d.ts")));
  for (const path of globSync("**/*.d.ts", { cwd: OUTPUT }))
    write(path, importJavaScript(readFileSync(join(OUTPUT, path), "utf8")));
}

rmSync(OUTPUT, { recursive: true, force: true });
await writeModules();
writeTypes();
for (const [name, load] of Object.entries(PREBUILT)) {
  for (const [path, bytes] of await load()) write(join(PREBUILT_FOLDER, name, path), bytes);
}
