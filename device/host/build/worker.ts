import { builtinModules } from "node:module";
import { join, relative } from "node:path";
import { build } from "esbuild";
import { cached, type Files, PROJECT_ROOT } from "./cache.ts";

/** The Worker's code, and what `wrangler.toml` says of it. */
export interface WorkerBuild {
  readonly script: string;
  readonly compatibilityDate: string | undefined;
  readonly compatibilityFlags: string[];
  readonly vars: Readonly<Record<string, string>>;
  /** Class names by binding. */
  readonly durableObjects: Readonly<Record<string, string>>;
  /** Bucket names by binding. */
  readonly buckets: Readonly<Record<string, string>>;
  readonly migrations: readonly Migration[];
}

export interface Migration {
  readonly tag: string;
  readonly new_sqlite_classes?: readonly string[];
  readonly renamed_classes?: readonly { readonly from: string; readonly to: string }[];
}

interface WorkerSettings extends Omit<WorkerBuild, "script"> {
  /** The entry point, from the project's root. */
  readonly main: string;
}

async function readSettings(): Promise<WorkerSettings> {
  // Loaded only when the file has changed, as it takes a second.
  const { unstable_readConfig } = await import("wrangler");
  const config = unstable_readConfig({ config: join(PROJECT_ROOT, "wrangler.toml") }, { hideWarnings: true });
  if (!config.main) throw new Error("wrangler.toml names no main file");
  const objects: { name: string; class_name: string }[] = config.durable_objects.bindings;
  const buckets: { binding: string; bucket_name?: string }[] = config.r2_buckets;
  return {
    main: relative(PROJECT_ROOT, config.main),
    migrations: config.migrations,
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags,
    vars: Object.fromEntries(Object.entries(config.vars).map(([name, value]) => [name, String(value)])),
    durableObjects: Object.fromEntries(objects.map((object) => [object.name, object.class_name])),
    buckets: Object.fromEntries(buckets.map((r2) => [r2.binding, r2.bucket_name ?? r2.binding])),
  };
}

/** What `wrangler.toml` says, as `/settings.json`. */
export function loadWorkerSettings(): Promise<Files> {
  return cached("wrangler", ["wrangler.toml", "device/host/build/worker.ts"], async () => {
    return new Map([["/settings.json", Buffer.from(JSON.stringify(await readSettings()))]]);
  });
}

async function bundle(entryPoint: string): Promise<Files> {
  const { outputFiles } = await build({
    entryPoints: [entryPoint],
    absWorkingDir: PROJECT_ROOT,
    bundle: true,
    write: false,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*", ...builtinModules],
    // As under wrangler, a CommonJS dependency may require the Node modules that workerd has.
    banner: { js: 'import { createRequire } from "node:module"; const require = createRequire("/");' },
    loader: { ".html": "text", ".txt": "text", ".sql": "text" },
    logLevel: "silent",
  });
  return new Map(outputFiles.map(({ contents }) => ["/worker.js", contents]));
}

async function readWorkerSettings(): Promise<WorkerSettings> {
  return JSON.parse(new TextDecoder().decode((await loadWorkerSettings()).get("/settings.json")));
}

/** The Worker's code, as `/worker.js`. */
export function loadWorkerScript(): Promise<Files> {
  const inputs = ["worker/src", "shared/src", "wrangler.toml", "device/host/build/worker.ts"];
  return cached("worker", inputs, async () => bundle((await readWorkerSettings()).main));
}

/** `entryPoint` stands in for the main file that `wrangler.toml` names. */
export async function loadWorker(entryPoint?: string): Promise<WorkerBuild> {
  const files = await (entryPoint ? bundle(entryPoint) : loadWorkerScript());
  return { ...(await readWorkerSettings()), script: new TextDecoder().decode(files.get("/worker.js")) };
}
